using System.Collections.Concurrent;
using ActorControl.Grids.Dynamics;
using ActorControl.Models;

namespace ActorControl.Grids;

/// <summary>Is told of a task, and of how many of its faults are done. Any thread may call it.</summary>
internal delegate void FaultProgress(string task, int done, int total);

/// <summary>
/// Finds the critical clearing time of each fault. The faults share the network's factorisation and the post-fault
/// system with its equilibrium. The result does not depend on the threads.
/// </summary>
internal sealed class ClearingStudy
{
    /// <summary>The worst faults whose swings are kept for the report.</summary>
    private const int MostSwings = 3;

    private readonly ParallelOptions _parallel;
    private readonly ReducedNetwork _before;
    private readonly PostFaultSystem _after;

    /// <exception cref="InputException">The trip is not possible, or the model does not suit the grid.</exception>
    public ClearingStudy(Grid grid, ParallelOptions parallel)
    {
        (_parallel, _before) = (parallel, new ReducedNetwork(grid, grid.Case.Branches));
        _after = PostFaultSystem.Of(grid, _before);
    }

    public Grid Grid => _after.Grid;

    public ClearingResult Run(bool proves, FaultProgress? progress = null)
    {
        var buses = Grid.FaultedBuses;
        var times = Each(buses, bus => SimulationOf(bus).FindCriticalTime(), "Simulating faults", progress);
        var ranked = buses.Zip(times, (bus, time) => (Bus: bus, Time: time)).OrderBy(each => each.Time.Stable).ToArray();
        var faults = ranked.Select((fault, rank) => new FaultResult(Grid.Case.Buses[fault.Bus], fault.Time)
        {
            Swings = rank < MostSwings ? SimulationOf(fault.Bus).SwingsAround(fault.Time) : [],
        });
        return new(Grid, [.. faults], NoProofs.NotAsked);
    }

    private FaultRun RunOf(int bus) => new(_before, bus, _after, _parallel.CancellationToken);

    private ClearingSimulation SimulationOf(int bus) => new(_after, RunOf(bus), _parallel.CancellationToken);

    private TResult[] Each<T, TResult>(T[] faults, Func<T, TResult> solve, string task, FaultProgress? progress)
    {
        var (results, done) = (new TResult[faults.Length], 0);
        progress?.Invoke(task, 0, faults.Length);

        // Faults differ widely in their work, so they are handed out one at a time.
        Parallel.ForEach(Partitioner.Create(0, faults.Length, 1), _parallel, range =>
        {
            results[range.Item1] = solve(faults[range.Item1]);
            progress?.Invoke(task, Interlocked.Increment(ref done), faults.Length);
        });
        return results;
    }
}
