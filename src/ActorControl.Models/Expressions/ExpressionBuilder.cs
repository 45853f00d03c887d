using System.Security.Cryptography;
using System.Text;
using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>Makes the nodes of expressions, and folds each one that has no variables into a constant.</summary>
/// <param name="algebra">Limits the work and the numbers' length.</param>
internal sealed class ExpressionBuilder(BoundedAlgebra algebra)
{
    /// <summary>A level of parentheses holds a sum, a product, a sign and a power.</summary>
    private const int MaxDepth = (4 * ModelLimits.Nesting) + 8;

    /// <summary>An exponent must be below 2 to this power, so that degrees stay within an <see cref="int"/>.</summary>
    private const int ExponentBits = 28;

    /// <summary>What evaluating a function of a constant counts as, in operations on terms.</summary>
    private const int FunctionWork = 20;

    public BoundedAlgebra Algebra => algebra;

    public Expression Sum(int at, ImmutableArray<Expression> terms) =>
        terms is [var only] ? only : Folded(new Sum(at, terms));

    public Expression Product(int at, ImmutableArray<Expression> factors) =>
        factors is [var only] ? only : Folded(new Product(at, factors));

    public Expression Negative(int at, Expression value) =>
        value is Constant { Value.IsExact: true } constant
            ? new Constant(at, -constant.Value)
            : Product(at, [new Constant(at, -1), value]);

    public Expression Call(int at, Function function, Expression argument) => Folded(new Call(at, function, argument));

    public Expression Extremum(int at, bool isMaximum, Expression left, Expression right) =>
        Folded(new Extremum(at, isMaximum, left, right));

    /// <summary>An exponent that is not rational goes through the logarithm, and so needs a positive base.</summary>
    public Expression Power(int at, Expression value, Expression exponent) => AsRational(exponent) is { } rational
        ? Power(at, value, rational)
        : Call(at, Function.Exp, Product(at, [exponent, Call(at, Function.Log, value)]));

    public Expression Power(int at, Expression value, Rational exponent)
    {
        if (exponent.Sign != 0 && exponent.Log2 >= ExponentBits)
        {
            throw new ExpressionException(at, "the exponent is past the limit on size.");
        }

        if (exponent.Sign < 0 && AsRational(value) is { } divisor)
        {
            return divisor.Sign == 0
                ? throw new ExpressionException(at, "this is a division by zero.")
                : Power(at, new Constant(at, 1 / divisor), -exponent);
        }

        return exponent == 1 ? value : Folded(new Power(at, value, exponent));
    }

    /// <summary>The same operation on other operands.</summary>
    public Expression WithOperands(Expression node, ImmutableArray<Expression> operands) => node switch
    {
        Expressions.Sum => Sum(node.At, operands),
        Expressions.Product => Product(node.At, operands),
        Power power => Power(node.At, operands[0], power.Exponent),
        Call call => Call(node.At, call.Function, operands[0]),
        Extremum extremum => Extremum(node.At, extremum.IsMaximum, operands[0], operands[1]),
        _ => node,
    };

    /// <summary>The expression with the variables that have a value replaced by it.</summary>
    public Expression Substitute(Expression node, Func<int, Rational?> valueOf)
    {
        if (node is Variable variable)
        {
            return valueOf(variable.Number) is { } value ? new Constant(node.At, value) : node;
        }

        var operands = ImmutableArray.CreateRange(node.Operands, operand => Substitute(operand, valueOf));
        return operands.Zip(node.Operands, ReferenceEquals).All(isSame => isSame) ? node : WithOperands(node, operands);
    }

    private static string Digest(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The value of a rational constant, or of a polynomial whose variables cancel.</summary>
    private Rational? AsRational(Expression expression) => expression switch
    {
        Constant { Value: { IsExact: true } value } => value.Low,
        { Degree: <= ModelLimits.Degree } when algebra.Expand(expression) is { Degree: 0 } constant =>
            constant[Monomial.One],
        _ => null,
    };

    private Expression Folded(Expression node)
    {
        if (node.Depth > MaxDepth)
        {
            throw new ExpressionException(
                node.At,
                "with its definitions written out, "
                + $"the nesting is deeper than the limit of {ModelLimits.Nesting} levels.");
        }

        if (node.Operands.Any(operand => operand is not Constant))
        {
            return node;
        }

        if (node.Degree is not null)
        {
            return new Constant(node.At, algebra.Expand(node)[Monomial.One]);
        }

        algebra.Spend(FunctionWork, node.At);
        var value = node.Enclose(_ => Interval.Undefined);
        return value.IsDefined
            ? new Constant(node.At, value) { Identity = Digest(Printing.Exact(node, _ => "")) }
            : throw new ExpressionException(node.At, $"{ExpressionHints.Undefined(node, _ => Interval.Undefined)}.");
    }
}
