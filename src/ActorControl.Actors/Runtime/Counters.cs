namespace ActorControl.Actors;

/// <summary>What one process has counted so far.</summary>
/// <param name="Messages">The protocol messages sent.</param>
/// <param name="Restarts">The actors restarted or moved.</param>
/// <param name="Faults">The faults injected, in the order of <see cref="Counters.Kinds"/>.</param>
internal sealed record Tally(long Messages, int Restarts, ImmutableArray<long> Faults)
{
    public static Tally operator +(Tally left, Tally right) => new(
        left.Messages + right.Messages,
        left.Restarts + right.Restarts,
        [.. left.Faults.Zip(right.Faults, (a, b) => a + b)]);

    public ImmutableSortedDictionary<string, long> FaultsByName(FaultKinds wanted) => Counters.Kinds
        .Zip(Faults)
        .Where(entry => wanted.HasFlag(entry.First))
        .ToImmutableSortedDictionary(entry => entry.First.ToString().ToLowerInvariant(), entry => entry.Second, StringComparer.Ordinal);
}

/// <summary>The running counts of one process, which outlive its actors.</summary>
internal sealed class Counters
{
    public static readonly ImmutableArray<FaultKinds> Kinds =
        [FaultKinds.Reorder, FaultKinds.Duplicate, FaultKinds.Drop, FaultKinds.Crash];

    private readonly long[] _faults = new long[Kinds.Length];
    private long _messages;
    private int _restarts;

    public void CountMessages(int count) => Interlocked.Add(ref _messages, count);

    public void CountRestarts(int count) => Interlocked.Add(ref _restarts, count);

    public void CountFault(FaultKinds kind)
    {
        if (kind != FaultKinds.None)
        {
            Interlocked.Increment(ref _faults[Kinds.IndexOf(kind)]);
        }
    }

    public Tally Read() => new(Volatile.Read(ref _messages), Volatile.Read(ref _restarts), [.. _faults]);
}
