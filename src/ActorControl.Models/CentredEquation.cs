using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>An equation rewritten exactly in deviations from a point.</summary>
/// <param name="Rate">The rewritten equation without its constant term.</param>
/// <param name="Residual">That constant term: the equation's value at the point.</param>
/// <param name="IsAtRest">
/// Whether the residual is no more than the rounding of an equilibrium that no double represents.
/// </param>
internal sealed record CentredEquation(Polynomial<Rational> Rate, Rational Residual, bool IsAtRest)
{
    private static readonly Rational ShareOfTerms = Rational.FromDecimal(1, -12);
    private static readonly Rational ShareOfStates = Rational.FromDecimal(1, -14);

    public static CentredEquation Of(Polynomial<Rational> equation, ImmutableArray<double> point)
    {
        Rational At(int state) => Rational.FromDouble(point[state]);

        var shifted = equation.Variables().All(state => point[state] == 0)
            ? equation
            : equation.Substitute(state => Polynomial<Rational>.Variable(state) + At(state));
        var residual = shifted[Monomial.One];
        var rate = shifted - residual;

        // The first test alone would pass any constant beside (x − 600)^6, whose expanded terms are huge and cancel.
        // The second asks that an error in the point's last digits could have caused the residual.
        var isAtRest = residual.Sign == 0
            || (residual.Abs() < ShareOfTerms * Magnitude(equation, At)
                && residual.Abs() <= Magnitude(rate, state => ShareOfStates * At(state)));
        return new CentredEquation(rate, residual, isAtRest);
    }

    /// <summary>The sum of the magnitudes of the terms.</summary>
    private static Rational Magnitude(Polynomial<Rational> polynomial, Func<int, Rational> valueOf) =>
        polynomial.Map(term => term.Coefficient.Abs()).Evaluate(state => valueOf(state).Abs());
}
