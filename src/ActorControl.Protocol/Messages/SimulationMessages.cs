using ActorControl.Certificates;
using ActorControl.Control.Simulation;

namespace ActorControl.Protocol;

/// <summary>Subsystem to plant: its laws for the named problem, to be kept until the leader releases them.</summary>
internal sealed record Law(int Subsystem, ProblemKey Key, ImmutableArray<ControlLaw> Laws) : Message;

/// <summary>One subsystem's part of a <see cref="Release"/>.</summary>
/// <param name="Subsystem">Whose laws to install.</param>
/// <param name="Key">The problem that they answer.</param>
/// <param name="Revision">That of the basis by which the subsystem judges samples from now on.</param>
internal readonly record struct ReleasedLaw(int Subsystem, ProblemKey Key, int Revision);

/// <summary>Who judges whether the state is still in the proved set.</summary>
internal enum Watcher
{
    /// <summary>The design failed. The old laws, if any, run on.</summary>
    Nobody,

    /// <summary>Each subsystem, from the plant's broadcasts.</summary>
    Subsystems,

    /// <summary>The leader, which has a joint function. The plant halts for it at each disturbance.</summary>
    Leader,
}

/// <summary>Leader to plant: install these laws at once, and go on.</summary>
/// <param name="Serial">The latest serial in use. The plant numbers its broadcasts from there.</param>
/// <param name="Laws">Those that change.</param>
/// <param name="Watcher">Who watches from now on.</param>
internal sealed record Release(int Serial, ImmutableArray<ReleasedLaw> Laws, Watcher Watcher) : Message;

/// <summary>Plant to leader, when it is reminded of a release: these subsystems' laws have not arrived.</summary>
internal sealed record LawsWanted(int Serial, ImmutableArray<int> Subsystems) : Message;

/// <summary>
/// Group to subsystem: its own deviations in the numbered broadcast, to be judged by the given basis.
/// </summary>
internal sealed record Sample(int Serial, int Subsystem, int Revision, ImmutableArray<double> Deviations) : Message;

/// <summary>Plant to group: the samples for its subsystems.</summary>
internal sealed record Broadcast(int Serial, ImmutableArray<Sample> Samples) : Message;

/// <summary>Subsystem to group: the answer to a <see cref="Sample"/>.</summary>
internal sealed record Reading(int Serial, bool IsExceeded) : Message;

/// <summary>
/// Group to plant: the answer to a <see cref="Broadcast"/>, with the subsystems whose level is exceeded.
/// </summary>
internal sealed record Readings(int Serial, ImmutableArray<int> Exceeded) : Message;

/// <summary>The moment at which some subsystems need a new level.</summary>
/// <param name="Serial">That of the broadcast, or of the design at time 0.</param>
/// <param name="Time">The simulated time.</param>
/// <param name="Deviations">The state of the network.</param>
/// <param name="Measured">Those subsystems, in ascending order.</param>
internal sealed record DesignTrigger(
    int Serial, double Time, ImmutableArray<double> Deviations, ImmutableArray<int> Measured);

/// <summary>Plant to leader: time stands still until the next release.</summary>
internal sealed record Halted(DesignTrigger Trigger) : Message;

/// <summary>Plant to leader: both simulations are over. There is no closed loop if no law was ever released.</summary>
internal sealed record Simulated(Trajectory? ClosedLoop, Trajectory OpenLoop) : Message;
