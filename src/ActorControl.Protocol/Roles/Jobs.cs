using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Protocol;

internal sealed record SearchJob(Subsystem Subsystem, DesignOptions Options) : Job
{
    public override JobResult Run(ParallelOptions parallel) =>
        new Searched(LyapunovSearch.Find(Subsystem, Options, parallel.CancellationToken));
}

internal sealed record Searched(Region Region) : JobResult;

internal sealed record SolveJob(ProblemKey Key, LocalProblem Problem) : Job
{
    public override JobResult Run(ParallelOptions parallel) =>
        new Solved(Key, LocalDesigner.Design(Problem, parallel.CancellationToken));
}

internal sealed record Solved(ProblemKey Key, LocalOutcome Outcome) : JobResult;

internal sealed record CheckRegionsJob(NetworkModel Model, NetworkRegions Regions) : Job
{
    public override JobResult Run(ParallelOptions parallel) => new Checked(RegionChecker.Check(Model, Regions, parallel).Refutations);
}

/// <summary>The exact check of <paramref name="Design"/> or, if there is a <paramref name="Next"/>, of that change to it.</summary>
internal sealed record CheckDesignJob(NetworkModel Model, NetworkDesign Design, Redesign? Next) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var verdict = Next is null
            ? DesignChecker.Check(Model, Design, parallel)
            : DesignChecker.CheckRedesign(Model, Design, Next, parallel);
        return new Checked(verdict.Refutations);
    }
}

internal sealed record Checked(ImmutableArray<Refutation> Refutations) : JobResult;

/// <summary>Integrates up to the next broadcast. The plant leaves the simulation alone until the result is back.</summary>
internal sealed record AdvanceJob(NetworkSimulation Simulation) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        Simulation.Advance(parallel.CancellationToken);
        return new Advanced();
    }
}

internal sealed record Advanced : JobResult;

internal sealed record OpenLoopJob(NetworkModel Model) : Job
{
    public override JobResult Run(ParallelOptions parallel) =>
        new OpenLoopRun(NetworkSimulation.OpenLoop(Model, parallel.CancellationToken));
}

internal sealed record OpenLoopRun(Trajectory Trajectory) : JobResult;
