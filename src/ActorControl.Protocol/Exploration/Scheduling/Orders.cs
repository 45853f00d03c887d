namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Gives each message a random delay. Most are short, but a share, like every duplicate, may last as long as a whole
/// run, and so arrive in a later round or design.
/// </summary>
internal sealed class RandomOrder(Random random, int steps) : IOrder
{
    private readonly double _usualDelay = random.LogUniform(2, 200);
    private readonly double _stragglers = random.LogUniform(0.001, 0.3);

    public long RankOf(Letter letter)
    {
        var straggles = letter.Id.IsCopy || random.NextDouble() < _stragglers;
        return letter.SentAt + (long)(straggles ? random.LogUniform(1, steps) : _usualDelay * random.NextDouble());
    }
}

/// <summary>
/// Priority-based scheduling (PCT; Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010): the role of highest priority
/// that has mail always runs, and at a few random steps the running role falls to the lowest priority. So one role can
/// lag far behind the others, which random delays almost never bring about.
/// </summary>
internal sealed class PriorityOrder : IOrder
{
    private const int MaxChanges = 8;

    private readonly Random _random;
    private readonly int _groups;
    private readonly long[] _ranks;
    private readonly HashSet<int> _changes;
    private long _lowest;

    public PriorityOrder(Random random, int steps, RunRequest run)
    {
        (_random, _groups) = (random, run.Groups.Length);
        var roles = Address.Of(run.Model.Subsystems.Length).Slot(_groups);
        _ranks = [.. Enumerable.Range(0, roles).Select(rank => (long)rank)];
        random.Shuffle(_ranks);
        _lowest = _ranks.Length;
        _changes = [.. Enumerable.Range(0, random.Next(MaxChanges + 1)).Select(_ => random.Next(steps))];
    }

    /// <summary>The low bits choose at random within one role's mail.</summary>
    public long RankOf(Letter letter) => (_ranks[letter.Id.To.Slot(_groups)] << 32) + _random.Next();

    public bool ChangesAfter(Letter letter, int now)
    {
        if (!_changes.Contains(now))
        {
            return false;
        }

        _ranks[letter.Id.To.Slot(_groups)] = _lowest++;
        return true;
    }
}

internal static class RandomExtensions
{
    public static double LogUniform(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());
}
