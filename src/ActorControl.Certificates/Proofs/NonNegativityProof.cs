using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>The polynomial Σ_r (Σ_c Rows[r][c]·Basis[c])², non-negative whatever its numbers are.</summary>
/// <param name="Basis">The monomials that the squared polynomials are made of.</param>
/// <param name="Rows">One squared polynomial each. A short row leaves out its leading zeros.</param>
public sealed record SquareSum(ImmutableArray<Monomial> Basis, ImmutableArray<ImmutableArray<double>> Rows);

/// <summary>
/// Evidence that p ≥ 0 wherever every g_k ≥ 0: the identity p = Σ squares + Σ_k σ_k·g_k + r, in which each σ_k
/// is a sum of squares, and the remainder r is so close to a positive diagonal that it is plainly non-negative.
/// </summary>
/// <param name="Squares">The free-standing squares.</param>
/// <param name="Multipliers">The parts of σ_k, for each g_k in turn.</param>
public sealed record NonNegativityProof(
    ImmutableArray<SquareSum> Squares,
    ImmutableArray<ImmutableArray<SquareSum>> Multipliers);
