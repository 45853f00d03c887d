using System.Numerics;

namespace ActorControl.Algebra;

/// <summary>
/// An interval with rational ends. A single number of moderate length stays exact; other ends are rounded outwards,
/// so that long computations stay short. The default value is the number 0.
/// </summary>
internal readonly record struct Interval : IInterval<Interval>
{
    /// <summary>
    /// The significant bits of a rounded end: far more than a double has, so this rounding never decides a proof.
    /// </summary>
    public const int Precision = 128;

    /// <summary>The most bits of an exact number, and the largest binary exponent of any.</summary>
    private const int MaxBits = 8192;

    private readonly bool _isUndefined;

    private Interval(Rational low, Rational high, bool isUndefined = false) =>
        (Low, High, _isUndefined) = (low, high, isUndefined);

    public static Interval Undefined { get; } = new(0, 0, isUndefined: true);

    public Rational Low { get; }

    public Rational High { get; }

    public bool IsDefined => !_isUndefined;

    public bool IsExact => IsDefined && Low == High;

    public bool IsZero => IsExact && Low.Sign == 0;

    public bool IsNonNegative => IsDefined && Low.Sign >= 0;

    public Rational Middle => Low == High ? Low : (Low + High).TimesPowerOfTwo(-1);

    public Rational Radius => (High - Low).TimesPowerOfTwo(-1);

    /// <summary>The largest absolute value.</summary>
    public Rational Magnitude => Rational.Max(-Low, High);

    private bool HasZero => Low.Sign <= 0 && High.Sign >= 0;

    public static implicit operator Interval(Rational value) => new(value, value);

    public static implicit operator Interval(int value) => new(value, value);

    public static Interval Of(double value) => Rational.FromDouble(value);

    public static Interval Of(in Interval exact, FloatInterval rounded) => exact;

    /// <summary>
    /// An interval that contains every number from <paramref name="low"/> to <paramref name="high"/>.
    /// </summary>
    public static Interval Between(Rational low, Rational high) =>
        low == high && low.BitLength <= MaxBits ? new(low, high)
        : IsTooLarge(low) || IsTooLarge(high) ? Undefined
        : new(RoundDown(low), -RoundDown(-high));

    public static Interval operator +(Interval left, Interval right) =>
        left.IsDefined && right.IsDefined ? Between(left.Low + right.Low, left.High + right.High) : Undefined;

    public static Interval operator -(Interval value) => new(-value.High, -value.Low, value._isUndefined);

    public static Interval operator -(Interval left, Interval right) => left + -right;

    public static Interval operator *(Interval left, Interval right)
    {
        if (!left.IsDefined || !right.IsDefined)
        {
            return Undefined;
        }

        var (first, second) = (right.Times(left.Low), right.Times(left.High));
        return Between(Rational.Min(first.Low, second.Low), Rational.Max(first.High, second.High));
    }

    public static Interval operator /(Interval left, Interval right) =>
        right.IsDefined && !right.HasZero ? left * Between(1 / right.High, 1 / right.Low) : Undefined;

    public Interval Pow(Rational exponent) =>
        !IsDefined ? Undefined
        : exponent.Sign < 0 ? 1 / Pow(-exponent)
        : !exponent.Denominator.IsOne ? (IsNonNegative ? Rising(end => Elementary.Power(end, exponent)) : Undefined)
        : (exponent.Numerator.IsEven ? Abs() : this).Rising(end => WholePower(end, exponent.Numerator));

    public Interval Apply(Function function) => !IsDefined ? Undefined : function switch
    {
        Function.Sin => Wave(quarterTurns: 0),
        Function.Cos => Wave(quarterTurns: 1),
        Function.Tan => Wave(quarterTurns: 1).HasZero ? Undefined : Rising(Elementary.Tan),
        Function.Atan => Rising(Elementary.Atan),
        Function.Sinh => Rising(Elementary.Sinh),
        Function.Cosh => Abs().Rising(Elementary.Cosh),
        Function.Tanh => Rising(Elementary.Tanh),
        Function.Exp => Rising(Elementary.Exp),
        Function.Log => Low.Sign > 0 ? Rising(Elementary.Log) : Undefined,
        Function.Sqrt => IsNonNegative ? Rising(Elementary.Sqrt) : Undefined,
        Function.Abs => Abs(),
        _ => throw new ArgumentOutOfRangeException(nameof(function)),
    };

    public Interval Max(Interval other) =>
        IsDefined && other.IsDefined ? new(Rational.Max(Low, other.Low), Rational.Max(High, other.High)) : Undefined;

    public Interval Hull(Interval other) =>
        IsDefined && other.IsDefined ? new(Rational.Min(Low, other.Low), Rational.Max(High, other.High)) : Undefined;

    public Interval Meet(Interval other) =>
        !IsDefined ? other
            : !other.IsDefined ? this
            : new(Rational.Max(Low, other.Low), Rational.Min(High, other.High));

    public override string ToString() => !IsDefined ? "undefined" : IsExact ? Low.ToString() : $"[{Low}, {High}]";

    private static bool IsTooLarge(Rational value) => value.Sign != 0 && value.Log2 > MaxBits;

    private static Rational RoundDown(Rational value)
    {
        var unit = value.Sign == 0 ? 0 : Math.Max(value.Log2 - Precision, -MaxBits);
        return Rational.FromBinary(value.Floor(unit), unit);
    }

    private static Interval WholePower(Interval value, BigInteger exponent)
    {
        Interval power = 1;
        for (var bit = (int)exponent.GetBitLength() - 1; bit >= 0; bit--)
        {
            power = (exponent >> bit).IsEven ? power * power : power * power * value;
        }

        return power;
    }

    private (Rational Low, Rational High) Times(Rational factor) =>
        factor.Sign >= 0 ? (factor * Low, factor * High) : (factor * High, factor * Low);

    private Interval Abs() => HasZero ? new(0, Magnitude) : Low.Sign > 0 ? this : -this;

    /// <summary>The range of a function that is monotone here, from its values at the ends.</summary>
    private Interval Rising(Func<Rational, Interval> function) =>
        IsExact ? function(Low) : function(Low).Hull(function(High));

    /// <summary>
    /// The range of sin(x + quarterTurns·π/2): its values at the ends, and any crest or trough between them.
    /// </summary>
    private Interval Wave(int quarterTurns)
    {
        var range = Rising(end => Elementary.Sin(end, quarterTurns));
        var turns = (this / Elementary.HalfPi) + quarterTurns;
        if (!turns.IsDefined)
        {
            return Undefined;
        }

        var (first, last) = (-(-turns.Low).Floor(), turns.High.Floor());
        for (var turn = first; turn <= last && turn < first + 4; turn++)
        {
            range = turn.IsEven ? range : range.Hull((turn & 3).IsOne ? 1 : -1);
        }

        return range.Meet(new(-1, 1));
    }
}
