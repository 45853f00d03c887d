using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The <see cref="LevelBound"/> of each mix V₀ + a·V₁ + b·V₂ of three quadratics in two states. A search asks for
/// hundreds, so this works on dense coefficients and allocates nothing. One instance serves one thread.
/// </summary>
internal sealed class EllipseBound
{
    private readonly int _degree;
    private readonly bool _isEven;
    private readonly double[][] _functions, _falls;
    private readonly double[] _cap, _function, _fall, _byDegree;
    private readonly Func<(double Sin, double Cos), double> _levelThrough;
    private (double XCos, double XSin, double YSin) _axes;

    /// <param name="system">The equations, of two states.</param>
    /// <param name="basis">V₀, V₁ and V₂.</param>
    /// <param name="cap">The quadratic that is 1 on the cap.</param>
    public EllipseBound(IsolatedSystem system, Polynomial<double>[] basis, Polynomial<double> cap)
    {
        var falls = Array.ConvertAll(basis, system.Fall);
        var y = system.States[1];
        _degree = Math.Max(2, falls.Max(fall => fall.Degree));
        _isEven = falls.All(fall => fall.Terms.All(term => term.Monomial.Degree % 2 == 0));
        _functions = Array.ConvertAll(basis, function => Dense(function, 2, y));
        _falls = Array.ConvertAll(falls, fall => Dense(fall, _degree, y));
        _cap = Dense(cap, 2, y);
        (_function, _fall, _byDegree) =
            (new double[_cap.Length], new double[Start(_degree + 1)], new double[_degree - 1]);
        _levelThrough = LevelThrough;
    }

    /// <summary>
    /// The determinant of the mix's matrix, and its level, which is 0 unless it is positive definite.
    /// </summary>
    public (double Determinant, double Level) At(double a, double b)
    {
        Mix(_functions, a, b, _function);
        var (xx, xy, yy) = (_function[Start(2)], _function[Start(2) + 1] / 2, _function[Start(2) + 2]);
        var determinant = (xx * yy) - (xy * xy);
        if (!(determinant > 0 && xx > 0))
        {
            return (determinant, 0);
        }

        // The inverse of the Cholesky factor maps the unit circle onto V = 1.
        var height = Math.Sqrt(xx / determinant);
        _axes = (1 / Math.Sqrt(xx), -xy / xx * height, height);
        Mix(_falls, a, b, _fall);
        return (determinant, CircleSearch.Minimum(_levelThrough, _isEven));
    }

    /// <summary>Where the terms of a degree start. They follow by rising power of the second state.</summary>
    private static int Start(int degree) => degree * (degree + 1) / 2;

    private static double[] Dense(Polynomial<double> polynomial, int degree, int second)
    {
        var dense = new double[Start(degree + 1)];
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            dense[Start(monomial.Degree) + monomial.PowerOf(second)] = coefficient;
        }

        return dense;
    }

    private static void Mix(double[][] parts, double a, double b, double[] mix)
    {
        for (var k = 0; k < mix.Length; k++)
        {
            mix[k] = parts[0][k] + (a * parts[1][k]) + (b * parts[2][k]);
        }
    }

    /// <summary>The sum of the terms of one degree.</summary>
    private static double Form(double[] dense, int degree, double x, double y)
    {
        var (sum, power) = (0.0, 1.0);
        foreach (var coefficient in dense.AsSpan(Start(degree), degree + 1))
        {
            sum = (sum * x) + (coefficient * power);
            power *= y;
        }

        return sum;
    }

    private double LevelThrough((double Sin, double Cos) unit)
    {
        var (x, y) = ((_axes.XCos * unit.Cos) + (_axes.XSin * unit.Sin), _axes.YSin * unit.Sin);
        for (var degree = 2; degree <= _degree; degree += _isEven ? 2 : 1)
        {
            _byDegree[degree - 2] = Form(_fall, degree, x, y);
        }

        var radius = RayPolynomial.PositiveUpTo(1 / Math.Sqrt(Form(_cap, 2, x, y)), _byDegree);
        return radius * radius;
    }
}
