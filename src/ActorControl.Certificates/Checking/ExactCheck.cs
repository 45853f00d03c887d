using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>The one test on which every polynomial inequality rests. It uses exact fractions only.</summary>
public static class ExactCheck
{
    /// <summary>
    /// Whether the proof shows that <paramref name="polynomial"/> ≥ 0 wherever every polynomial
    /// of <paramref name="domain"/> is ≥ 0. False means only that this proof does not show it.
    /// </summary>
    public static bool Proves(
        this NonNegativityProof proof,
        Polynomial<Rational> polynomial,
        params IReadOnlyList<Polynomial<Rational>> domain)
    {
        var squares = proof.Squares.Concat(proof.Multipliers.SelectMany(s => s));
        if (proof.Multipliers.Length > domain.Count || !squares.All(IsWellFormed))
        {
            return false;
        }

        var nonNegative = Expand(proof.Squares);
        for (var k = 0; k < proof.Multipliers.Length; k++)
        {
            nonNegative.AddProduct(Expand(proof.Multipliers[k]).ToPolynomial(), domain[k]);
        }

        return IsDominatedBySquares(polynomial - nonNegative.ToPolynomial(), proof.Squares);
    }

    /// <summary>
    /// Whether the proof shows that the polynomial is above a positive definite, radially unbounded one on the domain.
    /// </summary>
    internal static bool Proves(
        this DefinitenessProof proof,
        Polynomial<Rational> polynomial,
        ImmutableArray<int> states,
        params IReadOnlyList<Polynomial<Rational>> domain) =>
        proof.Floor.Terms.All(term => term.Coefficient > 0 && IsEvenPowerOfOneVariable(term.Monomial))
        && proof.Floor.Variables().SequenceEqual(states)
        && proof.Proof.Proves(polynomial - proof.Floor.ToExact(), domain);

    private static bool IsEvenPowerOfOneVariable(Monomial monomial) =>
        monomial.Degree > 0 && monomial.Degree % 2 == 0 && monomial.PowerOf(monomial.Factors[0]) == monomial.Degree;

    private static bool IsWellFormed(SquareSum sum) =>
        sum.Rows.All(row => row.Length <= sum.Basis.Length && row.All(double.IsFinite));

    internal static PolynomialBuilder<Rational> Expand(ImmutableArray<SquareSum> sums)
    {
        var expanded = new PolynomialBuilder<Rational>();
        foreach (var (basis, rows) in sums)
        {
            var columns = new ExactVector[basis.Length];
            var column = new double[rows.Length];
            for (var b = 0; b < basis.Length; b++)
            {
                for (var r = 0; r < rows.Length; r++)
                {
                    var position = b - (basis.Length - rows[r].Length);
                    column[r] = position < 0 ? 0 : rows[r][position];
                }

                columns[b] = new ExactVector(column);
                for (var a = 0; a <= b; a++)
                {
                    expanded.Add(basis[a] * basis[b], columns[a].Dot(columns[b]).TimesPowerOfTwo(a == b ? 0 : 1));
                }
            }
        }

        return expanded;
    }

    // Even monomials with positive coefficients are non-negative. Each other term c·a·b must be covered by shares of
    // two of them, p·a² and q·b². At most n_a terms draw on a², so each may take p/n_a, and by the inequality of the
    // means that is enough when n_a·n_b·c² ≤ 4·p·q.
    private static bool IsDominatedBySquares(Polynomial<Rational> remainder, ImmutableArray<SquareSum> squares)
    {
        var uncovered = remainder.Terms
            .Where(term => term.Coefficient.Sign < 0 || !IsSquare(term.Monomial))
            .ToDictionary(term => term.Monomial, term => term.Coefficient);
        var count = uncovered.Count;
        var partners = squares.SelectMany(sum => sum.Basis, (sum, monomial) => (monomial, sum.Basis.Length))
            .AggregateBy(place => place.monomial, 0L, (total, place) => total + place.Length).ToDictionary();
        foreach (var (basis, _) in squares)
        {
            var spare = basis.Select(monomial => remainder[monomial * monomial]).ToArray();
            var sharers = basis.Select(monomial => (Rational)(int)Math.Min(count, partners[monomial])).ToArray();
            for (var b = 0; b < basis.Length; b++)
            {
                for (var a = 0; a < b && spare[b].Sign > 0; a++)
                {
                    var product = basis[a] * basis[b];
                    if (spare[a].Sign > 0
                        && uncovered.TryGetValue(product, out var coefficient)
                        && sharers[a] * sharers[b] * coefficient * coefficient
                            <= (spare[a] * spare[b]).TimesPowerOfTwo(2))
                    {
                        uncovered.Remove(product);
                    }
                }
            }
        }

        return uncovered.Count == 0;
    }

    private static bool IsSquare(Monomial monomial)
    {
        var rest = monomial.Factors;
        while (rest.Length >= 2 && rest[0] == rest[1])
        {
            rest = rest[2..];
        }

        return rest.IsEmpty;
    }
}
