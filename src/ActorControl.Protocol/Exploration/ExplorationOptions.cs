using ActorControl.Certificates;
using ActorControl.Control.Coordination;

namespace ActorControl.Protocol.Exploration;

/// <summary>What the network may do to messages. It may always delay or lose one, and restart a role.</summary>
public enum MessageOrders
{
    /// <summary>Schedules alternate between <see cref="Akka"/> and <see cref="Harsh"/>.</summary>
    Both,

    /// <summary>
    /// What Akka permits: messages from one sender to one receiver keep their order, and arrive at most once.
    /// </summary>
    Akka,

    /// <summary>Any message may overtake any other, and may arrive twice.</summary>
    Harsh,
}

/// <summary>The settings of an exploration.</summary>
public sealed record ExplorationOptions
{
    /// <summary>How many schedules to try.</summary>
    public int Schedules { get; init; } = 1000;

    /// <summary>Decides every schedule, its fault rates included.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The orders to try.</summary>
    public MessageOrders Orders { get; init; }

    /// <summary>How many schedules run at once. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Regions of this model that replace the search, or null to explore the search too.</summary>
    public NetworkRegions? Regions { get; init; }

    /// <summary>
    /// The strategy under the negotiated policy, or null for the default. Several threads use it at once.
    /// </summary>
    public ICoordinationPolicy? CoordinationPolicy { get; init; }

    /// <summary>
    /// A variant of the protocol: given an address and its production role, returns the role to run there, usually a
    /// decorator. It is called for every role of every schedule, and again at each restart.
    /// </summary>
    public Func<Address, IRole, IRole>? Variant { get; init; }
}
