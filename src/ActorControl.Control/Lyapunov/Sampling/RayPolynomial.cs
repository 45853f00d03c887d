using ActorControl.Algebra;
using MathNet.Numerics.RootFinding;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// A polynomial p, prepared for questions about p(r·direction) on many rays. One instance serves one thread.
/// </summary>
internal sealed class RayPolynomial
{
    // Far finer than the tolerance of the levels that rest on these roots.
    private const double RootTolerance = 1e-9;

    private readonly ImmutableArray<Term<double>> _terms;
    private readonly double[] _byDegree;
    private readonly int _lowest;

    /// <summary>For each factor of each term in turn, its position among the states.</summary>
    private readonly int[] _positions;

    public RayPolynomial(Polynomial<double> polynomial, ImmutableArray<int> states)
    {
        (_terms, _byDegree, _lowest) = (polynomial.Terms, new double[polynomial.Degree + 1], polynomial.MinDegree);
        _positions = new int[_terms.Length * polynomial.Degree];
        var next = 0;
        foreach (var term in _terms)
        {
            foreach (var variable in term.Monomial.Factors)
            {
                _positions[next++] = states.AsSpan().IndexOf(variable);
            }
        }
    }

    public double At(ReadOnlySpan<double> direction, double radius = 1) => Evaluate(Along(direction), radius);

    /// <summary>The derivative of p(r·direction) by r.</summary>
    public double SlopeAt(ReadOnlySpan<double> direction, double radius) =>
        Evaluate(Derivative(Along(direction)), radius);

    /// <summary>The radius up to which p stays positive, or the limit if that is less.</summary>
    public double PositiveUpTo(ReadOnlySpan<double> direction, double limit) =>
        PositiveUpTo(limit, Along(direction).AsSpan(_lowest));

    /// <summary>The same for the polynomial in the radius that has these coefficients, by rising degree.</summary>
    public static double PositiveUpTo(double limit, ReadOnlySpan<double> byDegree)
    {
        var coefficients = byDegree.TrimStart(0.0);
        return coefficients switch
        {
            [] or [< 0, ..] => 0,
            [var c, var b] => Math.Min(limit, FirstRoot(c, b, 0)),
            [var c, var b, var a] => Math.Min(limit, FirstRoot(c, b, a)),
            _ => SignChanges(coefficients.ToArray(), limit).FirstOrDefault(limit),
        };
    }

    // Of c + b·r + a·r² with c > 0, in the form that has no cancellation.
    private static double FirstRoot(double c, double b, double a) =>
        Math.Sqrt((b * b) - (4 * a * c)) - b is > 0 and var denominator ? 2 * c / denominator : double.PositiveInfinity;

    // Between two sign changes of its derivative a polynomial is monotone, so it has at most one of its own.
    private static IEnumerable<double> SignChanges(double[] coefficients, double limit)
    {
        if (coefficients.All(c => c >= 0) || coefficients.All(c => c <= 0))
        {
            yield break;
        }

        var from = 0.0;
        foreach (var to in SignChanges(Derivative(coefficients), limit).Append(limit))
        {
            if (Evaluate(coefficients, from) * Evaluate(coefficients, to) < 0)
            {
                double ValueAt(double radius) => Evaluate(coefficients, radius);
                var isFound = Brent.TryFindRoot(ValueAt, from, to, RootTolerance, maxIterations: 100, out var root);
                yield return isFound || root >= from ? root : to;
            }

            from = to;
        }
    }

    private static double[] Derivative(double[] coefficients) =>
        [.. coefficients.Skip(1).Select((c, k) => (k + 1) * c)];

    private static double Evaluate(double[] coefficients, double radius) =>
        MathNet.Numerics.Polynomial.Evaluate(radius, coefficients);

    private double[] Along(ReadOnlySpan<double> direction)
    {
        // The terms come by ascending degree, so each degree's sum is stored when its last term is.
        var (next, degree, sum) = (0, 0, 0.0);
        foreach (ref readonly var term in _terms.AsSpan())
        {
            var product = term.Coefficient;
            (degree, sum) = (term.Monomial.Degree, term.Monomial.Degree == degree ? sum : 0);
            for (var end = next + degree; next < end; next++)
            {
                product *= direction[_positions[next]];
            }

            _byDegree[degree] = sum += product;
        }

        return _byDegree;
    }
}
