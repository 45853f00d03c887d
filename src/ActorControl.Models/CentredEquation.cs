using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>An equation rewritten exactly in deviations from a point.</summary>
/// <param name="Rate">The rewritten equation without its constant term.</param>
/// <param name="Residual">That constant term: the equation's value at the point.</param>
/// <param name="Magnitude">The sum of the magnitudes of the original terms at the point.</param>
internal sealed record CentredEquation(Polynomial<Rational> Rate, Rational Residual, Rational Magnitude)
{
    private static readonly Rational ResidualLimit = Rational.FromDecimal(1, -12);

    /// <summary>Whether the residual is no more than the rounding of an equilibrium that no double represents.</summary>
    public bool IsAtRest => Residual.Sign == 0 || Residual.Abs() < ResidualLimit * Magnitude;

    public static CentredEquation Of(Polynomial<Rational> equation, ImmutableArray<double> point)
    {
        Rational At(int state) => Rational.FromDouble(point[state]);

        var shifted = equation.Variables().All(state => point[state] == 0)
            ? equation
            : equation.Substitute(state => Polynomial<Rational>.Variable(state) + At(state));
        var residual = shifted[Monomial.One];
        var magnitude = equation.Map(term => term.Coefficient.Abs()).Evaluate(state => At(state).Abs());
        return new CentredEquation(shifted - residual, residual, magnitude);
    }
}
