using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>
/// Starts each phase, and gathers the result. Nobody could rebuild its state, so its failure ends the run.
/// </summary>
internal sealed class LeaderActor(Run run, LocalNode node)
    : TickingActor(Address.Leader, new LeaderRole(run.Request), node, run.TickPeriod);
