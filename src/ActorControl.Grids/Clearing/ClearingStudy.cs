using System.Collections.Concurrent;
using ActorControl.Control.Polytope;
using ActorControl.Grids.Dynamics;
using ActorControl.Grids.Proving;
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
        var ranked = buses.Zip(times, (bus, time) => (Bus: bus, Time: time)).OrderBy(each => each.Time.Stable)
            .ToArray();
        var faults = ranked.Select((fault, rank) => new FaultResult(Grid.Case.Buses[fault.Bus], fault.Time)
        {
            Swings = rank < MostSwings ? SimulationOf(fault.Bus).SwingsAround(fault.Time) : [],
        });
        var excuse = proves ? Excuse() : NoProofs.NotAsked;
        var proofs = excuse is null ? Prove(ranked, progress) : new ClearingProof?[ranked.Length];
        return new(Grid, [.. faults.Zip(proofs, (fault, proof) => fault with { Proof = proof })], excuse);
    }

    private NoProofs? Excuse()
    {
        var isTooLarge = _after is ClassicalSystem
            ? Grid.Machines.Length > GridLimits.ProvedMachines
            : Grid.Machines.Length + Grid.Case.Buses.Length > GridLimits.ProvedNodes;
        return _after.Equilibrium is null ? NoProofs.NoEquilibrium
            : Grid.Options.Damping == 0 ? NoProofs.NoDamping
            : isTooLarge ? NoProofs.TooLarge
            : null;
    }

    // A set belongs to the post-fault system, so every fault may use any of them.
    private ClearingProof?[] Prove((int Bus, CriticalTime Time)[] faults, FaultProgress? progress)
    {
        if (ClearingProver.For(_after) is not { } prover)
        {
            return new ClearingProof?[faults.Length];
        }

        var searches = _after is PreservingSystem preserving
            ? new EnergyFunctions(preserving, prover.Network, prover.States).Searches()
            : Searches(prover, faults, progress);
        ProvedSet[] sets =
            [.. Each([.. searches], search => search(), "Finding Lyapunov functions", progress).OfType<ProvedSet>()];
        ClearingProof? ProofOf((int Bus, CriticalTime Time) fault) => prover.Prove(
            Grid.Case.Buses[fault.Bus].Number, RunOf(fault.Bus), fault.Time.Stable, sets, _parallel.CancellationToken);

        return Each(faults, ProofOf, "Checking proofs", progress);
    }

    /// <summary>
    /// One search for all faults finds the faces roughly. Each fault then needs only a few steps of its own.
    /// </summary>
    private IEnumerable<Func<ProvedSet?>> Searches(
        ClearingProver prover, (int Bus, CriticalTime Time)[] faults, FaultProgress? progress)
    {
        progress?.Invoke("Finding a Lyapunov function for all faults", 0, 1);
        var search = new PolytopeSearch(prover.Network, _parallel.CancellationToken);
        double[][][] paths = [.. faults.Select(fault => prover.PathOf(RunOf(fault.Bus), fault.Time.Stable))];
        return search.Find(paths) is not { } shared ? []
            : paths.Length == 1 ? [() => ProvedSet.FirstOf(shared.Sets)]
            : paths.Select(path => (Func<ProvedSet?>)(() => ProvedSet.FirstOf(search.Adapt(shared, [path]).Sets)));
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
