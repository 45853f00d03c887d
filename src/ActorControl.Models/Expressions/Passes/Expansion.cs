using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>Multiplies out an expression that is written as a polynomial.</summary>
internal static class Expansion
{
    /// <param name="algebra">The limits.</param>
    /// <param name="node">An expression with a <see cref="Expression.Degree"/>.</param>
    /// <param name="origin">If given, the result is in deviations from this point.</param>
    /// <exception cref="ExpressionException">A limit would be passed.</exception>
    public static Polynomial<Rational> Expand(
        this BoundedAlgebra algebra, Expression node, ImmutableArray<double>? origin = null)
    {
        switch (node)
        {
            case Constant { Value: { IsExact: true } value }:
                return value.Low;
            case Variable { Number: var number }:
                var shift = origin is { } point ? Rational.FromDouble(point[number]) : default;
                return Polynomial<Rational>.Variable(number) + shift;
            case Sum:
                var terms = new List<Term<Rational>>();
                foreach (var term in node.Operands)
                {
                    algebra.Append(terms, algebra.Expand(term, origin), term.At);
                }

                return algebra.Collect(terms, node.At);
            case Product:
                var product = algebra.Expand(node.Operands[0], origin);
                foreach (var factor in node.Operands.AsSpan()[1..])
                {
                    product = algebra.Multiply(product, algebra.Expand(factor, origin), factor.At);
                }

                return product;
            case Power { Degree: not null } power:
                return algebra.Power(algebra.Expand(power.Base, origin), (int)power.Exponent.Numerator, node.At);
            default:
                throw new ArgumentException("Only a polynomial can be expanded.", nameof(node));
        }
    }
}
