namespace ActorControl.Algebra;

/// <summary>
/// A fast stand-in for <see cref="Interval"/>, for searches. Each result is widened by more than its rounding, so it
/// contains the exact interval as long as the platform's functions are accurate. No proof relies on that.
/// </summary>
internal readonly record struct FloatInterval(double Low, double High) : IInterval<FloatInterval>
{
    /// <summary>A few units in the last place.</summary>
    private const double Rounding = 8e-16;

    public static FloatInterval Undefined => new(double.NaN, double.NaN);

    public bool IsDefined => double.IsFinite(Low) && double.IsFinite(High);

    public bool IsZero => Low == 0 && High == 0;

    public bool IsNonNegative => IsDefined && Low >= 0;

    public double Middle => (Low / 2) + (High / 2);

    private bool HasZero => Low <= 0 && High >= 0;

    public static FloatInterval Of(double value) => new(value, value);

    public static FloatInterval Of(in Interval exact, FloatInterval rounded) => rounded;

    public static FloatInterval Around(in Interval exact) =>
        exact.IsDefined ? new(exact.Low.RoundDown(), exact.High.RoundUp()) : Undefined;

    public static FloatInterval operator +(FloatInterval left, FloatInterval right) =>
        left.IsZero ? right : right.IsZero ? left : Widened(left.Low + right.Low, left.High + right.High);

    public static FloatInterval operator -(FloatInterval value) => new(-value.High, -value.Low);

    public static FloatInterval operator -(FloatInterval left, FloatInterval right) => left + -right;

    public static FloatInterval operator *(FloatInterval left, FloatInterval right) =>
        Widened(left.Low * right.Low, left.Low * right.High)
            .Hull(Widened(left.High * right.Low, left.High * right.High));

    public static FloatInterval operator /(FloatInterval left, FloatInterval right) =>
        right.IsDefined && !right.HasZero ? left * Widened(1 / right.High, 1 / right.Low) : Undefined;

    public FloatInterval Pow(Rational exponent)
    {
        var power = exponent.ToDouble();
        if (!IsDefined || power < 0)
        {
            return IsDefined ? Of(1) / Pow(-exponent) : Undefined;
        }

        if (exponent.Denominator.IsOne)
        {
            var ends = power % 2 == 0 ? Abs() : this;
            return Widened(Math.Pow(ends.Low, power), Math.Pow(ends.High, power));
        }

        // The exponent's own rounding is magnified by the logarithm of the result, which is at most about 700.
        return IsNonNegative ? Widened(Math.Pow(Low, power), Math.Pow(High, power), 200 * Rounding) : Undefined;
    }

    public FloatInterval Apply(Function function) => !IsDefined ? Undefined : function switch
    {
        Function.Sin => Wave(function, quarterTurns: 0),
        Function.Cos => Wave(function, quarterTurns: 1),
        Function.Tan when Apply(Function.Cos).HasZero => Undefined,
        Function.Cosh => Abs().AtEnds(function),
        Function.Abs => Abs(),
        _ => AtEnds(function),
    };

    public FloatInterval Max(FloatInterval other) => new(Math.Max(Low, other.Low), Math.Max(High, other.High));

    public FloatInterval Hull(FloatInterval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    public FloatInterval Meet(FloatInterval other) =>
        !IsDefined ? other : !other.IsDefined ? this : new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    private static FloatInterval Widened(double one, double other, double share = Rounding)
    {
        var (low, high) = (Math.Min(one, other), Math.Max(one, other));
        var widened = new FloatInterval(low - (share * Math.Abs(low)), high + (share * Math.Abs(high)));
        return widened.IsDefined ? widened : Undefined;
    }

    private FloatInterval Abs() => HasZero ? new(0, Math.Max(-Low, High)) : Low > 0 ? this : -this;

    private FloatInterval AtEnds(Function function) => Widened(function.At(Low), function.At(High));

    private FloatInterval Wave(Function function, int quarterTurns)
    {
        var range = AtEnds(function);
        var turns = (this * Widened(2 / Math.PI, 2 / Math.PI)) + Of(quarterTurns);
        for (var step = 0; step < 4 && Math.Ceiling(turns.Low) + step is var turn && turn <= turns.High; step++)
        {
            range = turn % 2 == 0 ? range : range.Hull(Of((turn - 1) % 4 == 0 ? 1 : -1));
        }

        return range.Meet(new(-1, 1));
    }
}
