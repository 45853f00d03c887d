using System.Globalization;
using System.Numerics;

namespace ActorControl.Algebra;

/// <summary>An exact fraction. Every finite double and every written decimal is one.</summary>
public readonly struct Rational :
    IComparable<Rational>,
    IEquatable<Rational>,
    IAdditionOperators<Rational, Rational, Rational>,
    IMultiplyOperators<Rational, Rational, Rational>,
    IUnaryNegationOperators<Rational, Rational>,
    IMultiplicativeIdentity<Rational, Rational>
{
    private const int LeastExponent = -1074;

    // The binary digits of a normal double, with the implied one.
    private const int DoubleDigits = 53;

    // The value is _odd · 2^_exponent / OddDenominator, in lowest terms. Keeping the powers of two apart
    // means that sums and products of doubles, which are most of a proof, never need a gcd.
    private readonly BigInteger _odd;
    private readonly BigInteger _oddDenominatorOrZero;
    private readonly int _exponent;

    private Rational(BigInteger numerator, int exponent, BigInteger oddDenominator)
    {
        if (numerator.IsZero)
        {
            return;
        }

        var twos = numerator.IsEven ? (int)BigInteger.TrailingZeroCount(numerator) : 0;
        _odd = twos == 0 ? numerator : numerator >> twos;
        _exponent = checked(exponent + twos);
        if (!oddDenominator.IsOne)
        {
            var common = BigInteger.GreatestCommonDivisor(_odd, oddDenominator);
            (_odd, _oddDenominatorOrZero) = common.IsOne
                ? (_odd, oddDenominator)
                : (_odd / common, oddDenominator / common);
        }
    }

    /// <summary>The number 0.</summary>
    public static Rational Zero => default;

    /// <summary>The number 1.</summary>
    public static Rational One => 1;

    static Rational IMultiplicativeIdentity<Rational, Rational>.MultiplicativeIdentity => One;

    /// <summary>The numerator in lowest terms; it carries the sign.</summary>
    public BigInteger Numerator => _exponent > 0 ? _odd << _exponent : _odd;

    /// <summary>The positive denominator in lowest terms.</summary>
    public BigInteger Denominator => _exponent < 0 ? OddDenominator << -_exponent : OddDenominator;

    /// <summary>−1, 0 or 1.</summary>
    public int Sign => _odd.Sign;

    /// <summary>The bits that numerator and denominator take together, for limits on the size of numbers.</summary>
    internal long BitLength => _odd.GetBitLength() + OddDenominator.GetBitLength() + Math.Abs((long)_exponent);

    /// <summary>A whole number within 1 of the binary logarithm of the magnitude, which must not be 0.</summary>
    internal int Log2 => (int)WideLog2;

    private long WideLog2 => BigInteger.Abs(_odd).GetBitLength() - OddDenominator.GetBitLength() + _exponent;

    private BigInteger OddDenominator => _oddDenominatorOrZero.IsZero ? BigInteger.One : _oddDenominatorOrZero;

    /// <summary>The fraction <paramref name="numerator"/> / <paramref name="denominator"/>.</summary>
    public static Rational Of(BigInteger numerator, BigInteger denominator) =>
        new Rational(numerator, 0, BigInteger.One) / new Rational(denominator, 0, BigInteger.One);

    /// <summary>Exactly the value of a finite double, so 0.1 gives 3602879701896397 / 2^55.</summary>
    public static Rational FromDouble(double value)
    {
        var (mantissa, exponent) = Split(value);
        return FromBinary(mantissa, exponent);
    }

    /// <summary>Exactly <paramref name="digits"/> · 2^<paramref name="exponent"/>.</summary>
    internal static Rational FromBinary(BigInteger digits, int exponent) => new(digits, exponent, BigInteger.One);

    /// <summary>A finite double as an odd integer, or 0, times a power of two.</summary>
    internal static (long Mantissa, int Exponent) Split(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new NotFiniteNumberException("Only a finite number is a fraction.", value);
        }

        if (value == 0)
        {
            return (0, 0);
        }

        var exponent = Math.ILogB(value) - (DoubleDigits - 1);
        var mantissa = (long)Math.ScaleB(value, -exponent);
        var twos = BitOperations.TrailingZeroCount(mantissa);
        return (mantissa >> twos, exponent + twos);
    }

    /// <summary>Exactly <paramref name="digits"/> · 10^<paramref name="exponent"/>.</summary>
    public static Rational FromDecimal(BigInteger digits, int exponent) => exponent >= 0
        ? new Rational(digits * BigInteger.Pow(5, exponent), exponent, BigInteger.One)
        : new Rational(digits, exponent, BigInteger.Pow(5, -exponent));

    /// <summary>The integer as a fraction.</summary>
    public static implicit operator Rational(int value) => new(value, 0, BigInteger.One);

    /// <summary>The exact sum.</summary>
    public static Rational operator +(Rational left, Rational right)
    {
        if (left.Sign == 0 || right.Sign == 0)
        {
            return left.Sign == 0 ? right : left;
        }

        var exponent = Math.Min(left._exponent, right._exponent);
        var (a, b) = (left._odd << (left._exponent - exponent), right._odd << (right._exponent - exponent));
        var (p, q) = (left.OddDenominator, right.OddDenominator);
        return p == q ? new Rational(a + b, exponent, p) : new Rational((a * q) + (b * p), exponent, p * q);
    }

    /// <summary>The negative.</summary>
    public static Rational operator -(Rational value) => new(-value._odd, value._exponent, value.OddDenominator);

    /// <summary>The exact difference.</summary>
    public static Rational operator -(Rational left, Rational right) => left + -right;

    /// <summary>The exact product.</summary>
    public static Rational operator *(Rational left, Rational right) =>
        new(
            left._odd * right._odd,
            checked(left._exponent + right._exponent),
            left.OddDenominator * right.OddDenominator);

    /// <summary>The exact quotient.</summary>
    public static Rational operator /(Rational left, Rational right) => right.Sign == 0
        ? throw new DivideByZeroException()
        : left * new Rational(right.OddDenominator * right.Sign, -right._exponent, BigInteger.Abs(right._odd));

    /// <summary>Exact equality.</summary>
    public static bool operator ==(Rational left, Rational right) => left.Equals(right);

    /// <summary>Exact inequality.</summary>
    public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

    /// <summary>Exact comparison.</summary>
    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    /// <summary>Exact comparison.</summary>
    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    /// <summary>Exact comparison.</summary>
    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    /// <summary>Exact comparison.</summary>
    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    /// <summary>The absolute value.</summary>
    public Rational Abs() => Sign < 0 ? -this : this;

    /// <summary>This value times 2^<paramref name="power"/>.</summary>
    internal Rational TimesPowerOfTwo(int power) => new(_odd, checked(_exponent + power), OddDenominator);

    /// <summary>The greatest integer n with n · 2^<paramref name="unit"/> at most this value.</summary>
    internal BigInteger Floor(int unit = 0)
    {
        var scaled = _exponent >= unit ? _odd << (_exponent - unit) : _odd >> (unit - _exponent);
        var (quotient, rest) = BigInteger.DivRem(scaled, OddDenominator);
        return rest.Sign < 0 ? quotient - 1 : quotient;
    }

    internal static Rational Min(Rational left, Rational right) => left <= right ? left : right;

    internal static Rational Max(Rational left, Rational right) => left >= right ? left : right;

    /// <summary>The nearest double, or an infinity when the value is out of range.</summary>
    public double ToDouble()
    {
        if (Sign == 0)
        {
            return 0;
        }

        // A quotient of 61 or 62 bits, with its last bit set if anything was cut off, rounds as the whole value would.
        var (top, bottom) = (BigInteger.Abs(_odd), OddDenominator);
        var shift = (int)(61 - top.GetBitLength() + bottom.GetBitLength());
        var (quotient, rest) = shift >= 0
            ? BigInteger.DivRem(top << shift, bottom)
            : BigInteger.DivRem(top, bottom << -shift);
        var (digits, exponent) = ((long)quotient | (rest.IsZero ? 0L : 1L), (long)_exponent - shift);

        // A subnormal has fewer than 53 digits, and rounding first to 53 and then to those would round twice.
        var excess = LeastExponent - exponent;
        if (excess > quotient.GetBitLength() - DoubleDigits)
        {
            var cut = (int)Math.Min(excess, 63);
            (digits, exponent) = ((digits + (1L << (cut - 1)) - 1 + ((digits >> cut) & 1)) >> cut, LeastExponent);
        }

        return Sign * Math.ScaleB(digits, (int)Math.Min(exponent, int.MaxValue));
    }

    /// <summary>The least double that is not below this value.</summary>
    internal double RoundUp()
    {
        var nearest = ToDouble();
        var isBelow = double.IsNegativeInfinity(nearest) || (double.IsFinite(nearest) && FromDouble(nearest) < this);
        return isBelow ? Math.BitIncrement(nearest) : nearest;
    }

    /// <summary>The greatest double that is not above this value.</summary>
    internal double RoundDown() => 0 - (-this).RoundUp();

    /// <inheritdoc/>
    public int CompareTo(Rational other)
    {
        if (Sign != other.Sign || Sign == 0)
        {
            return Math.Sign(Sign - other.Sign);
        }

        // Each estimate is within 1 of its logarithm, so a gap of more than 2 decides without a subtraction.
        var gap = WideLog2 - other.WideLog2;
        return Math.Abs(gap) > 2 ? Sign * Math.Sign(gap) : (this - other).Sign;
    }

    /// <inheritdoc/>
    public bool Equals(Rational other) =>
        _exponent == other._exponent && _odd == other._odd && OddDenominator == other.OddDenominator;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(_odd, _exponent, OddDenominator);

    /// <summary>The fraction as "n" or "n/d".</summary>
    public override string ToString() => Denominator.IsOne
        ? Numerator.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");
}
