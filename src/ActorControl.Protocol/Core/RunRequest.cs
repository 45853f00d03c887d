using ActorControl.Certificates;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>How far a run goes.</summary>
internal enum RunGoal
{
    /// <summary>The regions alone. The result's design is empty.</summary>
    Lyapunov,

    /// <summary>The design at time 0 and its exact check.</summary>
    Design,

    /// <summary>The design, then the simulations with their redesigns.</summary>
    Simulate,
}

/// <summary>When to ask again and when to give up, in ticks. The defaults suit a tick every 100 ms.</summary>
/// <param name="FirstWait">The ticks without any progress after which those who owe an answer are asked again.</param>
/// <param name="LongestWait">The wait doubles while nothing progresses, up to this.</param>
/// <param name="Patience">The ticks for which a peer may ignore such reminders before the run fails.</param>
internal sealed record RetrySchedule(int FirstWait = 3, int LongestWait = 20, int Patience = 1200);

/// <summary>What the leader is asked to do.</summary>
internal sealed record RunRequest(NetworkModel Model, RunGoal Goal)
{
    /// <summary>Stored regions, already checked against the model, which replace the search.</summary>
    public NetworkRegions? Regions { get; init; }

    /// <summary>The subsystems of each group. The result does not depend on them.</summary>
    public ImmutableArray<ImmutableArray<int>> Groups { get; init; } = [];

    public RetrySchedule Retries { get; init; } = new();

    /// <summary>Whether the run may need a coordinator.</summary>
    public bool IsCoordinated => Goal != RunGoal.Lyapunov && Model.Design.MayNeedCoordinator();

    /// <summary>The same request with consecutive subsystems in groups of the given size.</summary>
    public RunRequest InGroupsOf(int size) => this with
    {
        Groups = [.. Enumerable.Range(0, Model.Subsystems.Length).Chunk(size).Select(ImmutableArray.Create)],
    };
}
