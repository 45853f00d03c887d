namespace ActorControl.Protocol;

/// <summary>
/// Tracks who still owes an answer, and decides whom to remind. Reminders go out only when nothing progresses, and they
/// become few and rare once a peer replies that it is at work, so a slow but healthy network is left in peace.
/// </summary>
/// <param name="peers">How many there are. They are numbered from 0.</param>
/// <param name="addressOf">The address of each.</param>
/// <param name="retries">When to remind, and when to give up.</param>
internal sealed class PendingReplies(int peers, Func<int, Address> addressOf, RetrySchedule retries)
{
    public const string NoAnswer =
        "it has not answered any reminder. Check that its node is running and can be reached";

    private const int SmallestBatch = 32;
    private const int ProgressSteps = 100;

    private readonly bool[] _owes = new bool[peers];
    private readonly Dictionary<int, Silence> _silences = [];
    private int _asked;
    private int _answered;
    private int _quietTicks;
    private int _wait = retries.FirstWait;
    private int _shortestWait = retries.FirstWait;
    private int _batch = SmallestBatch;

    public bool IsComplete => _answered == _asked;

    /// <summary>Waits for the one party, which is peer 0.</summary>
    public static PendingReplies From(Address party, RetrySchedule retries)
    {
        var reply = new PendingReplies(peers: 1, _ => party, retries);
        reply.Expect(0);
        return reply;
    }

    /// <summary>
    /// Notes that the peer was asked. The first question after all were answered starts the count again.
    /// </summary>
    public void Expect(int peer)
    {
        if (IsComplete)
        {
            (_asked, _answered, _quietTicks, _batch) = (0, 0, 0, SmallestBatch);
            _wait = _shortestWait = retries.FirstWait;
        }

        _owes[peer] = true;
        _asked++;
    }

    /// <summary>Notes an answer; false if none was owed.</summary>
    public bool Accept(int peer)
    {
        if (!_owes[peer])
        {
            return false;
        }

        _owes[peer] = false;
        _silences.Remove(peer);
        _answered++;
        (_quietTicks, _wait) = (0, _shortestWait);
        return true;
    }

    /// <summary>Notes the reply to a reminder. Waiting for another party is no sign of life from that party.</summary>
    public void Hear(int peer, Working working)
    {
        if (!_silences.TryGetValue(peer, out var silence))
        {
            return;
        }

        if (working.WaitingFor is { } other)
        {
            _silences[peer] = silence with { Culprit = other };
        }
        else
        {
            _silences.Remove(peer);
            (_shortestWait, _batch) = (_wait, SmallestBatch);
        }
    }

    /// <summary>Lets one tick pass, and returns the party to give up on, if there is one.</summary>
    public Address? Tick(Func<int, Message> reminderFor, Effects effects)
    {
        if (IsComplete || ++_quietTicks < _wait)
        {
            return null;
        }

        foreach (var peer in Enumerable.Range(0, peers).Where(peer => _owes[peer]).Take(_batch))
        {
            var silence = _silences.GetValueOrDefault(peer);
            if (silence.Ticks > retries.Patience)
            {
                return silence.Culprit ?? addressOf(peer);
            }

            _silences[peer] = new Silence(silence.Ticks + _wait, Culprit: null);
            effects.Send(addressOf(peer), reminderFor(peer));
        }

        _quietTicks = 0;
        _wait = Math.Min(2 * _wait, retries.LongestWait);
        _batch = Math.Max(SmallestBatch, Math.Min(2 * _batch, peers));
        return null;
    }

    /// <summary>Announces the count of answers, if it is one of about a hundred steps.</summary>
    public void ShowProgress(Phase phase, int round, Effects effects)
    {
        if (IsComplete || _answered % (1 + (_asked / ProgressSteps)) == 0)
        {
            effects.Events.Add(new Progressed(phase, _answered, _asked, round));
        }
    }

    private readonly record struct Silence(long Ticks, Address? Culprit);
}
