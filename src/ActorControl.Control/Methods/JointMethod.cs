using ActorControl.Models;

namespace ActorControl.Control.Methods;

/// <summary>The coordinator finds every law, with one function for the whole network.</summary>
internal sealed record JointMethod : IDesignMethod
{
    public Policy Policy => Policy.Joint;

    public bool NeedsCoordinator => true;
}
