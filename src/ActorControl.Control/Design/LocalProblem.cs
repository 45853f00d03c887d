using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Enclosures;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Control.Design;

/// <summary>What a subsystem tells those that depend on it: it will keep its function within this level.</summary>
/// <param name="Subsystem">Who offers.</param>
/// <param name="Function">Its Lyapunov function.</param>
/// <param name="Level">Its level.</param>
/// <param name="Directions">In a negotiation, the derivative of Function / Level by each steering coordinate.</param>
/// <param name="IsSteered">
/// Whether this is a trial of the coordinator's, which is not worth the costlier fallbacks.
/// </param>
internal sealed record Offer(
    int Subsystem,
    Polynomial<double> Function,
    double Level,
    ImmutableArray<Polynomial<double>> Directions,
    bool IsSteered = false);

/// <summary>All that one local design depends on.</summary>
/// <param name="Subsystem">Its own equations.</param>
/// <param name="Own">Its own offer.</param>
/// <param name="Neighbours">The offer of each of its neighbours, in their order.</param>
/// <param name="Options">The settings. Under the negotiated policy, sensitivities are computed too.</param>
internal sealed record LocalProblem(
    Subsystem Subsystem, Offer Own, ImmutableArray<Offer> Neighbours, DesignOptions Options)
{
    /// <summary>Its own offer, and then its neighbours'.</summary>
    public ImmutableArray<Offer> Members => [Own, .. Neighbours];

    public IComparisonMethod Method => Options.Method();

    /// <summary>The equations on the members' level sets; null if those do not confine the states.</summary>
    public Enclosure? Enclose(CancellationToken cancellation) =>
        Enclosure.On(
            Subsystem, [.. Members.Select(member => new LevelSet(member.Function, member.Level))], cancellation);
}

/// <summary>The answer to a <see cref="LocalProblem"/>.</summary>
/// <param name="Design">The design with its proof, or with the reason why there is none.</param>
/// <param name="Shortfall">See <see cref="SubsystemReport.Shortfall"/>.</param>
/// <param name="Sensitivities">See <see cref="SubsystemReport.Sensitivities"/>.</param>
internal sealed record LocalOutcome(
    SubsystemDesign Design, double Shortfall, ImmutableArray<Sensitivity> Sensitivities);
