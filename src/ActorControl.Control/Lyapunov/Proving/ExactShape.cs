using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Scales a function without changing its shape in the last digit. Some proofs rest on terms of dV/dt that cancel
/// exactly, as an energy's do, and they are lost if each coefficient is rounded on its own.
/// </summary>
internal static class ExactShape
{
    private const int KeptBits = 20;

    /// <summary>
    /// Very nearly factor·shape, and an exact multiple of the shape if its coefficients have simple ratios.
    /// </summary>
    public static Polynomial<double> Scale(Polynomial<Rational> shape, double factor)
    {
        var content = Content(shape);
        var unit = Shorten((Rational.FromDouble(factor) * content).ToDouble());
        return ((unit.Sign == 0 ? Rational.FromDouble(factor) : unit / content) * shape).ToDouble();
    }

    /// <summary>The multiple of a non-zero polynomial whose coefficients are integers with no common divisor.</summary>
    public static Polynomial<Rational> Primitive(Polynomial<Rational> shape) => Rational.One / Content(shape) * shape;

    /// <summary>The nearest number with few enough digits that products of such numbers are doubles.</summary>
    public static Rational Shorten(double value)
    {
        var shift = value == 0 ? 0 : KeptBits - 1 - Math.ILogB(value);
        return Rational.FromDouble(Math.ScaleB(Math.Round(Math.ScaleB(value, shift)), -shift));
    }

    private static Rational Content(Polynomial<Rational> shape) => Rational.Of(
        shape.Terms.Select(term => term.Coefficient.Numerator)
            .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor),
        shape.Terms.Select(term => term.Coefficient.Denominator)
            .Aggregate((a, b) => a / BigInteger.GreatestCommonDivisor(a, b) * b));
}
