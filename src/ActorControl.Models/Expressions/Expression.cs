using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>
/// An expression as it was written. A difference is a sum with a factor −1, a quotient is a product with a power −1,
/// and a definition is shared by its uses. <see cref="ExpressionBuilder"/> makes every part without variables a
/// constant.
/// </summary>
internal abstract record Expression
{
    private protected Expression(int at, ImmutableArray<Expression> operands, long? degree)
    {
        (At, Operands, Size) = (at, operands, 1);
        Degree = degree is { } known ? (int)Math.Min(known, int.MaxValue) : null;
        foreach (var operand in operands)
        {
            (Size, Depth) = (Size + operand.Size, Math.Max(Depth, operand.Depth + 1));
        }
    }

    /// <summary>The offset in the source that an error about it points to.</summary>
    public int At { get; init; }

    public ImmutableArray<Expression> Operands { get; }

    /// <summary>
    /// A bound on its degree if it is written as a polynomial with rational coefficients, and otherwise null.
    /// </summary>
    public int? Degree { get; }

    /// <summary>The number of its nodes, with every use of a definition written out.</summary>
    public long Size { get; }

    public int Depth { get; }

    /// <summary>Every use of a variable, from left to right.</summary>
    public List<Variable> Variables()
    {
        var found = new List<Variable>();
        Collect(this);
        return found;

        void Collect(Expression expression)
        {
            if (expression is Variable variable)
            {
                found.Add(variable);
            }

            foreach (var operand in expression.Operands)
            {
                Collect(operand);
            }
        }
    }
}

/// <summary>A rational number, or a narrow interval around an irrational one.</summary>
internal sealed record Constant : Expression
{
    public Constant(int at, Interval value)
        : base(at, [], value.IsExact ? 0 : null)
    {
        (Value, Nearest) = (value, value.Middle.ToDouble());
        var isDouble = value.IsExact && double.IsFinite(Nearest) && Rational.FromDouble(Nearest) == value.Low;
        Rounded = isDouble ? FloatInterval.Of(Nearest)
            : value.IsExact ? new(Math.BitDecrement(Nearest), Math.BitIncrement(Nearest))
            : FloatInterval.Around(value);
    }

    public Interval Value { get; }

    /// <summary>What an irrational constant was computed from. Two that differ can have the same interval.</summary>
    public string? Identity { get; init; }

    public double Nearest { get; }

    public FloatInterval Rounded { get; }
}

internal sealed record Variable : Expression
{
    public Variable(int at, int number)
        : base(at, [], degree: 1) => Number = number;

    public int Number { get; }
}

internal sealed record Sum : Expression
{
    public Sum(int at, ImmutableArray<Expression> terms)
        : base(at, terms, HighestDegree(terms))
    {
    }

    private static long? HighestDegree(ImmutableArray<Expression> terms) =>
        terms.Aggregate((long?)0, (most, term) => term.Degree is null || term.Degree > most ? term.Degree : most);
}

internal sealed record Product : Expression
{
    public Product(int at, ImmutableArray<Expression> factors)
        : base(at, factors, factors.Aggregate((long?)0, (total, factor) => total + factor.Degree))
    {
    }
}

internal sealed record Power : Expression
{
    public Power(int at, Expression value, Rational exponent)
        : base(at, [value], DegreeOf(value, exponent)) =>
        (Exponent, NearestExponent) = (exponent, exponent.ToDouble());

    private static long? DegreeOf(Expression value, Rational exponent) =>
        exponent.Denominator.IsOne && exponent.Sign >= 0 ? value.Degree * (long)exponent.Numerator : null;

    public Expression Base => Operands[0];

    public Rational Exponent { get; }

    public double NearestExponent { get; }
}

internal sealed record Call : Expression
{
    public Call(int at, Function function, Expression argument)
        : base(at, [argument], degree: null) => Function = function;

    public Function Function { get; }

    public Expression Argument => Operands[0];
}

/// <summary>The larger, or the smaller, of two values.</summary>
internal sealed record Extremum : Expression
{
    public Extremum(int at, bool isMaximum, Expression left, Expression right)
        : base(at, [left, right], degree: null) => IsMaximum = isMaximum;

    public bool IsMaximum { get; }
}
