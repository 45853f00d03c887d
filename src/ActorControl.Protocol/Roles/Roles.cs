using ActorControl.Control.Coordination;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>What the hosts and the roles share.</summary>
internal static class Roles
{
    /// <summary>A blank role for the address.</summary>
    public static IRole Create(Address address, RunRequest request, ICoordinationPolicy? policy) =>
        address == Address.Leader ? new LeaderRole(request)
        : address == Address.Plant ? new PlantRole(request)
        : address == Address.Coordinator ? new CoordinatorRole(policy)
        : address.Group is not null ? new GroupRole()
        : new SubsystemRole();

    /// <summary>The roles that get ticks.</summary>
    public static IEnumerable<Address> Timekeepers(RunRequest request) =>
    [
        Address.Leader,
        .. request.Goal == RunGoal.Simulate ? [Address.Plant] : Array.Empty<Address>(),
        .. request.IsCoordinated ? [Address.Coordinator] : Array.Empty<Address>(),
    ];

    /// <summary>The subsystem's own values, from those of the whole network.</summary>
    public static ImmutableArray<double> OwnPartOf(this Subsystem subsystem, ImmutableArray<double> all) =>
        ImmutableArray.CreateRange(subsystem.States, static (state, values) => values[state], all);
}
