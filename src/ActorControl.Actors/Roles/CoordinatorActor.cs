using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>
/// The second level: proves the comparison matrix Hurwitz, and negotiates. After a restart it begins again.
/// </summary>
internal sealed class CoordinatorActor(Run run, LocalNode node)
    : TickingActor(Address.Coordinator, new CoordinatorRole(run.Options.Coordination), node, run.TickPeriod);
