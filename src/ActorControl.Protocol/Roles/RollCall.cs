namespace ActorControl.Protocol;

/// <summary>
/// Tracks who still owes an answer, and decides whom to remind. Reminders go out only when nothing progresses, and they
/// become few and rare once a peer replies that it is at work, so a slow but healthy network is left in peace.
/// </summary>
internal sealed class RollCall(int peers, RetrySchedule retries)
{
    public const string NoAnswer = "it has not answered any reminder. Check that its node is running and can be reached";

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

    /// <summary>Notes that the peer was asked. The first question after a complete roll call begins a new one.</summary>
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

    /// <summary>Notes the reply to a reminder. Waiting for a neighbour is no sign of life from that neighbour.</summary>
    public void Hear(int peer, Working working)
    {
        if (!_silences.TryGetValue(peer, out var silence))
        {
            return;
        }

        if (working.WaitingFor is { } neighbour)
        {
            _silences[peer] = silence with { Culprit = neighbour };
        }
        else
        {
            _silences.Remove(peer);
            (_shortestWait, _batch) = (_wait, SmallestBatch);
        }
    }

    /// <summary>Lets one tick pass, and returns the peer to give up on, if there is one.</summary>
    public int? Tick(Action<int> remind)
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
                return silence.Culprit ?? peer;
            }

            _silences[peer] = new Silence(silence.Ticks + _wait, Culprit: null);
            remind(peer);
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

    private readonly record struct Silence(long Ticks, int? Culprit);
}
