using ActorControl.Models;

namespace ActorControl.Control.Methods;

/// <summary>
/// A policy's behaviour. The exact check does not use this: it states each policy's conditions for itself.
/// </summary>
internal interface IDesignMethod
{
    Policy Policy { get; }

    /// <summary>Whether a coordinator makes each design, or rules on it.</summary>
    bool NeedsCoordinator { get; }
}
