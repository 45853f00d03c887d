using System.Numerics;

namespace ActorControl.Algebra;

/// <summary>
/// Enclosures of the elementary functions at rational points, from integer arithmetic alone. Each reduces its argument
/// until the terms of a series at least halve. The values at 0, and the logarithm of 1, are exact.
/// </summary>
internal static class Elementary
{
    private const int FractionBits = Interval.Precision + 16;

    /// <summary>
    /// Past this, e^x is too large for an interval, and e^−x is only known to be below 2^−LargestExponent.
    /// </summary>
    private const int LargestExponent = 5000;

    private static readonly Interval LogOfTwo = LogNearOne(2);

    public static Interval HalfPi { get; } = 2 * Atan(1);

    public static Interval Pi { get; } = 2 * HalfPi;

    /// <summary>sin(x + quarterTurns·π/2).</summary>
    public static Interval Sin(Rational x, int quarterTurns)
    {
        var turns = ((x / HalfPi.Middle) + Rational.Of(1, 2)).Floor();
        var whole = Rational.Of(turns, 1);
        var rest = x - (whole * HalfPi.Middle);
        var quadrant = (int)((turns + quarterTurns) & 3);
        var value = quadrant % 2 == 0
            ? rest * Series(-rest * rest, k => (1, 2 * k * ((2 * k) + 1)))
            : Series(-rest * rest, k => (1, 2 * k * ((2 * k) - 1)));

        // The sine's slope is at most 1, so the error in the reduced argument bounds the error in the value.
        var error = whole.Abs() * HalfPi.Radius;
        return (quadrant < 2 ? value : -value) + Interval.Between(-error, error);
    }

    public static Interval Tan(Rational x) => Sin(x, quarterTurns: 0) / Sin(x, quarterTurns: 1);

    /// <summary>By Euler's series, in x²/(1 + x²).</summary>
    public static Interval Atan(Rational x) => x.Abs() > 1
        ? (x.Sign * HalfPi) - Atan(1 / x)
        : x / (1 + (x * x)) * Series(x * x / (1 + (x * x)), k => (2 * k, (2 * k) + 1));

    public static Interval Exp(Rational x)
    {
        if (x.Abs() > LargestExponent)
        {
            return x.Sign > 0
                ? Interval.Undefined
                : Interval.Between(0, Rational.One.TimesPowerOfTwo(-LargestExponent));
        }

        var halvings = x.Sign == 0 ? 0 : Math.Max(0, x.Log2 + 2);
        return Series(x.TimesPowerOfTwo(-halvings), k => (1, k)).Pow(1 << halvings);
    }

    public static Interval Sinh(Rational x) => (Exp(x) - Exp(-x)) / 2;

    public static Interval Cosh(Rational x) => (Exp(x) + Exp(-x)) / 2;

    public static Interval Tanh(Rational x) => x.Sign < 0 ? -Tanh(-x) : (2 / (1 + Exp(-2 * x))) - 1;

    /// <summary>The logarithm of a positive number.</summary>
    public static Interval Log(Rational x) => (x.Log2 * LogOfTwo) + LogNearOne(x.TimesPowerOfTwo(-x.Log2));

    /// <summary>The root of a number that is not negative. It is exact if it is rational.</summary>
    public static Interval Sqrt(Rational x)
    {
        // √(n/d) = √(n·d)/d.
        var square = (x.Numerator * x.Denominator) << (2 * FractionBits);
        var (root, unit) = (FloorOfRoot(square), x.Denominator << FractionBits);
        return Interval.Between(Rational.Of(root, unit), Rational.Of(root * root == square ? root : root + 1, unit));
    }

    /// <summary>A positive power of a number that is not negative.</summary>
    public static Interval Power(Rational x, Rational exponent) =>
        x.Sign == 0 ? 0
        : exponent.Denominator == 2 ? Sqrt(x).Pow(2 * exponent)
        : (exponent * Log(x)).Apply(Function.Exp);

    /// <summary>For x from 1/2 to 2, as 2·atanh((x − 1)/(x + 1)).</summary>
    private static Interval LogNearOne(Rational x)
    {
        var z = (x - 1) / (x + 1);
        return 2 * z * Series(z * z, k => ((2 * k) - 1, (2 * k) + 1));
    }

    /// <summary>
    /// The sum of t_0 = 1 and t_k = t_(k−1)·x·ratio(k), where 0 &lt; ratio(k) ≤ 1 and |x·ratio(k)| ≤ 1/2.
    /// In fixed point, a step halves the error so far and adds less than 3 units, so no term is 6 units off. The sum
    /// stops at a term that is computed as 0, so the rest of the series is below 6 units too.
    /// </summary>
    private static Interval Series(Rational x, Func<int, (int Numerator, int Denominator)> ratio)
    {
        if (x.Sign == 0)
        {
            return 1;
        }

        var factor = x.Abs().Floor(-FractionBits);
        var term = BigInteger.One << FractionBits;
        var (sum, count) = (term, 0);
        while (!term.IsZero)
        {
            var (numerator, denominator) = ratio(++count);
            term = ((term * factor) >> FractionBits) * numerator / denominator;
            sum += x.Sign < 0 && count % 2 == 1 ? -term : term;
        }

        var error = 6 * (count + 1);
        var low = Rational.FromBinary(sum - error, -FractionBits);
        var high = Rational.FromBinary(sum + error, -FractionBits);
        return Interval.Between(low, high);
    }

    /// <summary>Newton's method from above, which falls until it reaches the integer root.</summary>
    private static BigInteger FloorOfRoot(BigInteger square)
    {
        var root = square.IsZero ? square : BigInteger.One << (int)((square.GetBitLength() + 1) / 2);
        while (!root.IsZero && (root + (square / root)) >> 1 is var next && next < root)
        {
            root = next;
        }

        return root;
    }
}
