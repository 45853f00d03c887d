using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>
/// A lower bound B = Inherited + S on V that involves few states, where S is the sum of squares at the same position in
/// <see cref="JointProof.Lower"/>. It keeps the proofs of reaches and bounds as small as the network is sparse.
/// </summary>
/// <param name="Parent">An earlier piece, or null if nothing is inherited.</param>
/// <param name="Inherited">What the pieces before it contribute.</param>
/// <param name="Proof">That the parent's B − Inherited ≥ 0.</param>
internal sealed record Piece(int? Parent, Polynomial<double> Inherited, NonNegativityProof Proof);

/// <summary>Evidence that y² ≤ Value²·V/level for a linear form y.</summary>
/// <param name="Value">The bound on |y| in the proved set.</param>
/// <param name="Piece">The piece whose B stands in for V.</param>
/// <param name="Proof">That Value²·B − level·y² ≥ 0.</param>
internal sealed record Extent(double Value, int Piece, NonNegativityProof Proof);

/// <summary>What is claimed of one integral I(y) while y is within its reach.</summary>
/// <param name="Term">The position of its integrand among the network's terms.</param>
/// <param name="Mean">Contains I(y) / (y²/2).</param>
internal sealed record IntegralProof(int Term, Sector Mean);

/// <summary>Evidence for a joint design, on the box in which each of the network's forms is within its reach.</summary>
/// <param name="KeepsPolynomials">
/// Whether polynomial terms stay as they are. Otherwise they too are enclosed in sectors.
/// </param>
/// <param name="Terms">The sectors of each term.</param>
/// <param name="Integrals">One for each integral of V, in their order.</param>
/// <param name="Lower">That V_low ≥ 0, where V_low ≤ V is the quadratic form that the integrals' sectors give.</param>
/// <param name="Pieces">The local lower bounds.</param>
/// <param name="Reaches">One for each form, in their order. That of a parameter's error needs no proof.</param>
/// <param name="Bounds">One for each law, by its input.</param>
/// <param name="Decay">That −dV/dt − (rate + allowance)·V_high ≥ 0 for all channels, and on the box.</param>
/// <param name="Allowance">The rate that is left over for the residuals and the pushes.</param>
internal sealed record JointProof(
    bool KeepsPolynomials,
    ImmutableArray<TermEnclosure> Terms,
    ImmutableArray<IntegralProof> Integrals,
    NonNegativityProof Lower,
    ImmutableArray<Piece> Pieces,
    ImmutableArray<Extent> Reaches,
    ImmutableSortedDictionary<int, Extent> Bounds,
    NonNegativityProof Decay,
    double Allowance)
{
    public MarginProof Margins { get; init; } = MarginProof.None;
}

/// <summary>The margins that a joint proof covers, and the multipliers that it spends on them.</summary>
/// <param name="Gain">The share by which each feedback term may be off.</param>
/// <param name="Lag">
/// T, by which the error e of a held input obeys ∫e² ≤ T·∫(du/dt)²; 0 for continuous feedback.
/// </param>
/// <param name="Lags">The multiplier of T·(du/dt)² − e², by input.</param>
/// <param name="Pushes">
/// The weight λ in dV/dt ≤ … + λ·δ², by the error δ of each parameter that moves the equilibrium.
/// </param>
internal sealed record MarginProof(
    double Gain,
    double Lag,
    ImmutableSortedDictionary<int, double> Lags,
    ImmutableSortedDictionary<int, double> Pushes)
{
    public static MarginProof None { get; } =
        new(0, 0, ImmutableSortedDictionary<int, double>.Empty, ImmutableSortedDictionary<int, double>.Empty);
}
