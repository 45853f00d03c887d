using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>Evidence that p ≥ floor on a set, which makes p positive definite there.</summary>
/// <param name="Floor">
/// Terms c·x^(2k) with c > 0, at least one in each state: positive definite and radially unbounded.
/// </param>
/// <param name="Proof">That p − floor ≥ 0.</param>
internal sealed record DefinitenessProof(Polynomial<double> Floor, NonNegativityProof Proof);

/// <summary>Evidence for a region of attraction of an isolated subsystem.</summary>
/// <param name="Positive">That V is above its floor everywhere.</param>
/// <param name="Decreasing">That −dV/dt is above its floor where 1 − V ≥ 0 or, with no multiplier, everywhere.</param>
internal sealed record RegionProof(DefinitenessProof Positive, DefinitenessProof Decreasing)
{
    /// <summary>
    /// The enclosures on V ≤ 1. The constraints of their channels follow 1 − V in the domain of
    /// <see cref="Decreasing"/>.
    /// </summary>
    public EnclosureProof Enclosure { get; init; } = EnclosureProof.None;
}

/// <summary>Evidence that |u| ≤ bound where level − V ≥ 0.</summary>
/// <param name="Upper">That bound − u ≥ 0 there.</param>
/// <param name="Lower">That bound + u ≥ 0 there.</param>
internal sealed record BoundProof(NonNegativityProof Upper, NonNegativityProof Lower);

/// <summary>Evidence for one subsystem's part of a design.</summary>
/// <param name="Positive">That V is above its floor everywhere.</param>
/// <param name="Row">
/// That Σ_j a_ij·V_j − dV_i/dt ≥ 0 where level_j − V_j ≥ 0 for each j of the row, in the row's order.
/// </param>
/// <param name="Bounds">One for each control law, in their order.</param>
internal sealed record DesignProof(
    DefinitenessProof Positive, NonNegativityProof Row, ImmutableArray<BoundProof> Bounds)
{
    /// <summary>
    /// The enclosures on the row's level sets. The constraints of their channels follow those sets in the domain of
    /// <see cref="Row"/>.
    /// </summary>
    public EnclosureProof Enclosure { get; init; } = EnclosureProof.None;

    /// <summary>The part of a_ii that <see cref="Row"/> leaves over for the residuals.</summary>
    public double Allowance { get; init; }
}

/// <summary>
/// Evidence that every eigenvalue of a comparison matrix A has real part at most −Rate: A·w ≤ −Rate·w.
/// </summary>
/// <param name="Rate">The proven decay rate.</param>
/// <param name="Weights">The positive vector w by subsystem; empty stands for all ones.</param>
internal sealed record DecayProof(double Rate, ImmutableArray<double> Weights);
