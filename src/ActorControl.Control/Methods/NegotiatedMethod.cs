using ActorControl.Models;

namespace ActorControl.Control.Methods;

/// <summary>The Hurwitz conditions, at the levels and shapes that the coordinator finds to need least effort.</summary>
internal sealed record NegotiatedMethod : HurwitzMethod
{
    public override Policy Policy => Policy.Negotiated;

    public override bool Negotiates => true;
}
