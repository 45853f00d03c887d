using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// An equality h = 0 of a domain. The program has a free multiplier λ for it; a proof has two inequalities.
/// </summary>
/// <param name="Zero">h.</param>
/// <param name="Multiplier">λ.</param>
internal sealed record Equality(Polynomial<double> Zero, SosExpression Multiplier)
{
    public SosExpression Product => Multiplier * Zero;

    public ImmutableArray<Polynomial<double>> Sides => [Zero, -Zero];

    /// <summary>
    /// Gives each equality the largest multiplier that the shape allows, and the shape of what is left.
    /// </summary>
    public static (ImmutableArray<Equality> Equalities, SosShape Shape) Declare(
        SosProgram program,
        SosExpression expression,
        IReadOnlyList<Polynomial<double>> on,
        IReadOnlyList<Polynomial<double>> zero,
        SosShape shape)
    {
        Monomial[] all = [.. expression.Support(), .. on.Concat(zero).SelectMany(g => g.Terms, (_, t) => t.Monomial)];
        var variables = all.SelectMany(monomial => monomial.Factors.ToArray()).Except(shape.RowVariables);
        var groups = shape.Groups.IsEmpty ? [[.. variables]] : shape.Groups;
        var half = GramBases.HalfDegree(all, shape);
        GramBases.RefuseIfTooLarge(groups.Max(group => group.Length), half, Math.Max(1, shape.RowVariables.Length));
        var symmetry = new SignSymmetry(all);
        var entries = shape.RowVariables.IsEmpty ? [Monomial.One] : Monomial.All(shape.RowVariables, 2, 2);

        bool Within(Polynomial<double> h, ImmutableArray<int> group) => !h.IsZero && h.Variables().All(group.Contains);

        Equality WithMultiplier(Polynomial<double> h) => new(h, program.NewPolynomial(groups
            .Where(group => Within(h, group))
            .SelectMany(group => Monomial.All(group, 0, (2 * half) - h.Degree))
            .Distinct()
            .SelectMany(_ => entries, (monomial, entry) => monomial * entry)
            .Where(monomial => symmetry.ClassOf(monomial).IsZero)));

        return ([.. zero.Select(WithMultiplier)], shape with { Degree = 2 * half });
    }

    /// <summary>
    /// The multipliers of h and −h, by λ = (λ + ¼)² − (λ − ¼)². The ¼ stands apart, so nothing is rounded.
    /// </summary>
    public static IEnumerable<ImmutableArray<SquareSum>> Split(Polynomial<double> multiplier)
    {
        ImmutableArray<Monomial> basis = [Monomial.One, .. multiplier.Terms.Select(term => term.Monomial)];
        SquareSum Square(double shift) => new(basis, [[shift, .. multiplier.Terms.Select(term => term.Coefficient)]]);
        return [[Square(0.25)], [Square(-0.25)]];
    }
}
