using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>
/// Steps the equations and broadcasts the state. Nobody could rebuild that, so its failure ends the run.
/// </summary>
internal sealed class PlantActor(Run run, LocalNode node)
    : TickingActor(Address.Plant, new PlantRole(run.Request), node, run.TickPeriod);
