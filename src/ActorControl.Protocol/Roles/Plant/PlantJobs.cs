using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// Integrates so many samples, or up to a disturbance. The plant leaves the simulation alone meanwhile.
/// </summary>
internal sealed record AdvanceJob(NetworkSimulation Simulation, int Samples) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var taken = 0;
        do
        {
            Simulation.Advance(parallel.CancellationToken);
        }
        while (++taken < Samples && !Simulation.IsFinished && Simulation.Disturbance is null);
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
