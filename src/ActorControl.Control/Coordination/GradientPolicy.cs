namespace ActorControl.Control.Coordination;

/// <summary>The default negotiation.</summary>
internal sealed class GradientPolicy : ICoordinationPolicy
{
    public INegotiation Begin(int maxRounds) => new GradientNegotiation(maxRounds);
}
