using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Tests;

/// <summary>
/// The elementary functions to some 300 bits, far past the 128 of an interval. They use other methods than the
/// product's: doubling formulas for exp and sin, and Newton's method for every inverse.
/// </summary>
internal static class Precise
{
    private const int Bits = 420, Halvings = 32;

    public static Rational Of(string function, Rational x) => function switch
    {
        "sin" => SinCos(x).Sin,
        "cos" => SinCos(x).Cos,
        "tan" => Tan(x),
        "atan" => Solve(
            Math.Atan(x.ToDouble()), y => SinCos(y) is var (sin, cos) ? (sin - (x * cos)) / (cos + (x * sin)) : 0),
        "sinh" => Round((Exp(x) - Exp(-x)) / 2),
        "cosh" => Round((Exp(x) + Exp(-x)) / 2),
        "tanh" => Round((Exp(2 * x) - 1) / (Exp(2 * x) + 1)),
        "exp" => Exp(x),
        "log" => Log(x),
        "sqrt" => Power(x, Rational.Of(1, 2)),
        "abs" => x.Abs(),
        _ => throw new ArgumentOutOfRangeException(nameof(function)),
    };

    public static Rational Power(Rational x, Rational exponent) => x.Sign == 0 ? 0 : Exp(exponent * Log(x));

    /// <summary>More than these functions can be wrong by, at a value of this size.</summary>
    public static Rational Error(Rational value) => (1 + value.Abs()) / Rational.Of(BigInteger.One << 300, 1);

    private static Rational Tan(Rational x) => SinCos(x) is var (sin, cos) ? Round(sin / cos) : 0;

    private static Rational Log(Rational x) => Solve(Math.Log(x.ToDouble()), y => 1 - (x * Exp(-y)));

    private static Rational Exp(Rational x)
    {
        var series = Terms(x).Aggregate((sum, term) => sum + term);
        return Enumerable.Range(0, Halvings).Aggregate(series, (value, _) => Round(value * value));
    }

    private static (Rational Sin, Rational Cos) SinCos(Rational x)
    {
        var terms = Terms(x).ToArray();
        Rational Alternating(int first) =>
            terms.Index()
                .Where(term => term.Index % 2 == first)
                .Aggregate(Rational.Zero, (sum, term) => term.Index % 4 < 2 ? sum + term.Item : sum - term.Item);

        return Enumerable.Range(0, Halvings).Aggregate(
            (Sin: Alternating(1), Cos: Alternating(0)),
            (half, _) => (Round(2 * half.Sin * half.Cos), Round((half.Cos * half.Cos) - (half.Sin * half.Sin))));
    }

    /// <summary>The terms of the exponential series at x, halved <see cref="Halvings"/> times.</summary>
    private static IEnumerable<Rational> Terms(Rational x)
    {
        var (small, term) = (Round(x.TimesPowerOfTwo(-Halvings)), Rational.One);
        for (var n = 1; n <= 24; n++)
        {
            yield return term;
            term = Round(term * small / n);
        }
    }

    private static Rational Solve(double guess, Func<Rational, Rational> step) =>
        Enumerable.Range(0, 4).Aggregate(Rational.FromDouble(guess), (root, _) => Round(root - step(root)));

    private static Rational Round(Rational x) =>
        x.Sign == 0 ? x : Rational.FromBinary(x.Floor(x.Log2 - Bits), x.Log2 - Bits);
}
