namespace ActorControl.Algebra;

/// <summary>The names, floating-point values and derivatives of the elementary functions.</summary>
internal static class Functions
{
    public static string Name(this Function function) => function.ToString().ToLowerInvariant();

    /// <summary>The platform's value, which no proof uses.</summary>
    public static double At(this Function function, double x) => function switch
    {
        Function.Sin => Math.Sin(x),
        Function.Cos => Math.Cos(x),
        Function.Tan => Math.Tan(x),
        Function.Atan => Math.Atan(x),
        Function.Sinh => Math.Sinh(x),
        Function.Cosh => Math.Cosh(x),
        Function.Tanh => Math.Tanh(x),
        Function.Exp => Math.Exp(x),
        Function.Log => Math.Log(x),
        Function.Sqrt => Math.Sqrt(x),
        Function.Abs => Math.Abs(x),
        _ => throw new ArgumentOutOfRangeException(nameof(function)),
    };

    /// <summary>Contains the slope of the function between any two points of <paramref name="x"/>.</summary>
    /// <param name="function">The function.</param>
    /// <param name="x">Its argument, on all of which it is defined.</param>
    /// <param name="value">Its range there.</param>
    public static T Slope<T>(this Function function, T x, T value)
        where T : struct, IInterval<T> => function switch
        {
            Function.Sin => x.Apply(Function.Cos),
            Function.Cos => -x.Apply(Function.Sin),
            Function.Tan => T.Of(1) + value.Pow(2),
            Function.Atan => T.Of(1) / (T.Of(1) + x.Pow(2)),
            Function.Sinh => x.Apply(Function.Cosh),
            Function.Cosh => x.Apply(Function.Sinh),
            Function.Tanh => T.Of(1) - value.Pow(2),
            Function.Exp => value,
            Function.Log => T.Of(1) / x,
            Function.Sqrt => T.Of(0.5) / value,
            Function.Abs => x.IsNonNegative ? T.Of(1) : (-x).IsNonNegative ? T.Of(-1) : T.Of(-1).Hull(T.Of(1)),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };
}
