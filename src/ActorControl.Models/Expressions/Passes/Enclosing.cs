using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>
/// How an expression f behaves while one quantity y moves from a start through a range that includes the start.
/// </summary>
/// <param name="Start">Contains f at the start.</param>
/// <param name="Range">Contains f throughout.</param>
/// <param name="Slope">Contains (f(y) − f(start)) / (y − start) throughout; undefined if no bound was found.</param>
internal readonly record struct Sweep<T>(T Start, T Range, T Slope)
    where T : struct, IInterval<T>
{
    public static Sweep<T> Fixed(T value) => new(value, value, default);

    public static Sweep<T> operator -(Sweep<T> f) => new(-f.Start, -f.Range, -f.Slope);

    public static Sweep<T> operator +(Sweep<T> f, Sweep<T> g) =>
        new(f.Start + g.Start, f.Range + g.Range, f.Slope + g.Slope);

    /// <summary>f·g − f₀·g₀ = (f − f₀)·g + f₀·(g − g₀). Where one starts at 0, the other needs no slope.</summary>
    public static Sweep<T> operator *(Sweep<T> f, Sweep<T> g)
    {
        var slope = f.Start.IsZero ? f.Slope * g.Range : (f.Slope * g.Range) + (f.Start * g.Slope);
        var (start, range) = (f.Start * g.Start, f.Range * g.Range);
        return new(start, range, !slope.IsDefined && g.Start.IsZero ? g.Slope * f.Range : slope);
    }

    public Sweep<T> Max(Sweep<T> other) => new(
        Start.Max(other.Start),
        Range.Max(other.Range),
        (Range - other.Range).IsNonNegative ? Slope
            : (other.Range - Range).IsNonNegative ? other.Slope
            : Slope.Hull(other.Slope));
}

/// <summary>Evaluates expressions, and their slopes, in interval arithmetic.</summary>
internal static class Enclosing
{
    /// <summary>
    /// Contains every value of the expression; undefined unless each function in it is defined throughout.
    /// </summary>
    public static T Enclose<T>(this Expression node, Func<int, T> valueOf)
        where T : struct, IInterval<T> => node switch
        {
            Constant constant => T.Of(constant.Value, constant.Rounded),
            Variable variable => valueOf(variable.Number),
            Sum => Fold(node, operand => operand.Enclose(valueOf), static (sum, term) => sum + term),
            Product => Fold(node, operand => operand.Enclose(valueOf), static (product, factor) => product * factor),
            Power power => power.Base.Enclose(valueOf).Pow(power.Exponent),
            Call call => call.Argument.Enclose(valueOf).Apply(call.Function),
            Extremum { IsMaximum: true } => Fold(node, operand => operand.Enclose(valueOf), static (a, b) => a.Max(b)),
            _ => -Fold(node, operand => -operand.Enclose(valueOf), static (a, b) => a.Max(b)),
        };

    /// <summary>
    /// The expression's sweep from those of its variables, by the rules for sums and products and the chain rule.
    /// </summary>
    public static Sweep<T> Follow<T>(this Expression node, Func<int, Sweep<T>> sweepOf)
        where T : struct, IInterval<T> => node switch
        {
            Constant constant => Sweep<T>.Fixed(T.Of(constant.Value, constant.Rounded)),
            Variable variable => sweepOf(variable.Number),
            Sum => Fold(node, operand => operand.Follow(sweepOf), static (sum, term) => sum + term),
            Product => Fold(node, operand => operand.Follow(sweepOf), static (product, factor) => product * factor),
            Power power => Raised(power.Base.Follow(sweepOf), power.Exponent),
            Call call => Applied(call.Function, call.Argument.Follow(sweepOf)),
            Extremum { IsMaximum: true } => Fold(node, operand => operand.Follow(sweepOf), static (a, b) => a.Max(b)),
            _ => -Fold(node, operand => -operand.Follow(sweepOf), static (a, b) => a.Max(b)),
        };

    /// <summary>The innermost part that is undefined; null if the whole expression is defined.</summary>
    public static Expression? FirstUndefined<T>(this Expression node, Func<int, T> valueOf)
        where T : struct, IInterval<T> => node.Enclose(valueOf).IsDefined
        ? null
        : node.Operands.Select(operand => operand.FirstUndefined(valueOf)).FirstOrDefault(part => part is not null)
            ?? node;

    private static Sweep<T> Applied<T>(Function function, Sweep<T> x)
        where T : struct, IInterval<T>
    {
        var range = x.Range.Apply(function);
        return x.Slope.IsZero
            ? Sweep<T>.Fixed(range)
            : new(x.Start.Apply(function), range, function.Slope(x.Range, range) * x.Slope);
    }

    private static Sweep<T> Raised<T>(Sweep<T> x, Rational exponent)
        where T : struct, IInterval<T>
    {
        var range = x.Range.Pow(exponent);
        return x.Slope.IsZero || exponent.Sign == 0
            ? Sweep<T>.Fixed(range)
            : new(
                x.Start.Pow(exponent),
                range,
                T.Of(exponent, FloatInterval.Around(exponent)) * x.Range.Pow(exponent - 1) * x.Slope);
    }

    private static TValue Fold<TValue>(
        Expression node, Func<Expression, TValue> valueOf, Func<TValue, TValue, TValue> combine)
    {
        var result = valueOf(node.Operands[0]);
        foreach (var operand in node.Operands.AsSpan()[1..])
        {
            result = combine(result, valueOf(operand));
        }

        return result;
    }
}
