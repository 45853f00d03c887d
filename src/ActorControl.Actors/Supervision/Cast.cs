using ActorControl.Control.Coordination;
using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>Makes the roles that the actors play.</summary>
internal sealed record Cast(Func<RunRequest, IRole> Plant, Func<IRole> Coordinator, Func<IRole> Subsystem)
{
    public static Cast Standard(ICoordinationPolicy? policy = null) => new(
        request => new PlantRole(request),
        () => new CoordinatorRole(policy ?? new GradientPolicy()),
        () => new SubsystemRole());
}
