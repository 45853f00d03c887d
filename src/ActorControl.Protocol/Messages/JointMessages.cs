using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>Leader to coordinator: design the whole network. It holds all that a blank coordinator needs.</summary>
/// <param name="Model">The network.</param>
/// <param name="Before">The design so far, which is empty at time 0.</param>
/// <param name="Trigger">The state from which the laws are to apply.</param>
internal sealed record DesignJointly(NetworkModel Model, NetworkDesign Before, DesignTrigger Trigger) : LocalMessage
{
    public bool IsFirst => Before.Subsystems.IsEmpty;
}

/// <summary>Coordinator to leader: the design so far with one more stage, checked exactly or with a reason.</summary>
internal sealed record JointRuling(int Serial, NetworkDesign Design) : LocalMessage;
