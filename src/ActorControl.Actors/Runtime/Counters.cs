using System.Collections.Concurrent;
using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>The messages and solves that one broadcast set off, or with a cause of 0, all others.</summary>
internal readonly record struct Cost(int Cause, long Messages, long Solves);

/// <summary>What one process has counted so far.</summary>
/// <param name="Costs">The messages and solves. A cause may occur more than once.</param>
/// <param name="CheckTime">The subsystems' time in exact checks, over the threads that shared it.</param>
/// <param name="Restarts">The actors restarted or moved.</param>
/// <param name="Faults">The faults injected, in the order of <see cref="Counters.Kinds"/>.</param>
internal sealed record NodeCounts(
    ImmutableArray<Cost> Costs, TimeSpan CheckTime, int Restarts, ImmutableArray<long> Faults)
{
    /// <summary>Processes check at the same time, so the slowest counts.</summary>
    public static NodeCounts operator +(NodeCounts left, NodeCounts right) => new(
        left.Costs.AddRange(right.Costs),
        left.CheckTime > right.CheckTime ? left.CheckTime : right.CheckTime,
        left.Restarts + right.Restarts,
        [.. left.Faults.Zip(right.Faults, (a, b) => a + b)]);

    public ImmutableSortedDictionary<string, long> FaultsByName(FaultKinds wanted) => Counters.Kinds
        .Zip(Faults)
        .Where(entry => wanted.HasFlag(entry.First))
        .ToImmutableSortedDictionary(entry => NameOf(entry.First), entry => entry.Second, StringComparer.Ordinal);

    private static string NameOf(FaultKinds kind) => kind.ToString().ToLowerInvariant();
}

/// <summary>The running counts of one process, which outlive its actors.</summary>
internal sealed class Counters
{
    public static readonly ImmutableArray<FaultKinds> Kinds =
        [FaultKinds.Reorder, FaultKinds.Duplicate, FaultKinds.Drop, FaultKinds.Crash];

    private readonly ConcurrentDictionary<int, Totals> _byCause = [];
    private readonly long[] _faults = new long[Kinds.Length];
    private long _checkTicks;
    private int _restarts;

    public void CountStep(Effects effects)
    {
        var totals = _byCause.GetOrAdd(effects.Cause, static _ => new Totals());
        Interlocked.Add(ref totals.Messages, effects.Sends.Count);
        Interlocked.Add(ref totals.Solves, effects.Solves);
    }

    public void CountCheck(TimeSpan time) => Interlocked.Add(ref _checkTicks, time.Ticks);

    public void CountRestarts(int count) => Interlocked.Add(ref _restarts, count);

    public void CountFault(FaultKinds kind)
    {
        if (kind != FaultKinds.None)
        {
            Interlocked.Increment(ref _faults[Kinds.IndexOf(kind)]);
        }
    }

    public NodeCounts Read() => new(
        [.. _byCause.Select(entry => new Cost(entry.Key, entry.Value.Messages, entry.Value.Solves))],
        TimeSpan.FromTicks(Volatile.Read(ref _checkTicks)),
        Volatile.Read(ref _restarts),
        [.. _faults]);

    private sealed class Totals
    {
        public long Messages;
        public long Solves;
    }
}
