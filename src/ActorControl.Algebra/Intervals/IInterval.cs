namespace ActorControl.Algebra;

/// <summary>The elementary functions of one argument.</summary>
internal enum Function
{
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
}

/// <summary>
/// Arithmetic whose result contains the true result for every choice of numbers from the operands. If any choice is
/// outside a function's domain, or too large to hold, the result is undefined, and so is all that is computed from it.
/// </summary>
internal interface IInterval<T>
    where T : struct, IInterval<T>
{
    static abstract T Undefined { get; }

    bool IsDefined { get; }

    /// <summary>Whether it holds 0 and nothing else.</summary>
    bool IsZero { get; }

    /// <summary>Whether it is defined and holds no negative number.</summary>
    bool IsNonNegative { get; }

    /// <summary>The interval that holds exactly this number.</summary>
    static abstract T Of(double value);

    /// <summary>An interval around a constant, which comes in both kinds so that neither has to be converted.</summary>
    static abstract T Of(in Interval exact, FloatInterval rounded);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>
    /// A power. One that is not whole needs a base that is not negative, and a negative one a base that is not 0.
    /// </summary>
    T Pow(Rational exponent);

    T Apply(Function function);

    /// <summary>The larger of a number from this interval and one from the other.</summary>
    T Max(T other);

    /// <summary>The least interval that contains both.</summary>
    T Hull(T other);

    /// <summary>What two enclosures of the same number have in common. One that is undefined says nothing.</summary>
    T Meet(T other);
}
