using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>
/// Values and derivatives in floating point, for simulations and searches. Outside a domain they are not finite.
/// </summary>
internal static class Evaluation
{
    public static double ValueAt(this Expression node, ReadOnlySpan<double> point)
    {
        switch (node)
        {
            case Constant constant:
                return constant.Nearest;
            case Variable variable:
                return point[variable.Number];
            case Sum:
                var sum = 0.0;
                foreach (var term in node.Operands)
                {
                    sum += ValueAt(term, point);
                }

                return sum;
            case Product:
                var product = 1.0;
                foreach (var factor in node.Operands)
                {
                    product *= ValueAt(factor, point);
                }

                return product;
            case Power power:
                return Raise(ValueAt(power.Base, point), power.NearestExponent);
            case Call call:
                return call.Function.At(ValueAt(call.Argument, point));
            default:
                var (left, right) = (ValueAt(node.Operands[0], point), ValueAt(node.Operands[1], point));
                return node is Extremum { IsMaximum: true } ? Math.Max(left, right) : Math.Min(left, right);
        }
    }

    /// <summary>
    /// The partial derivatives by the variables that appear. At a kink, each is the mean of its two sides.
    /// </summary>
    public static Dictionary<int, double> Gradient(this Expression node, ReadOnlySpan<double> point)
    {
        var gradient = new Dictionary<int, double>();
        AddGradient(node, 1, point, gradient);
        return gradient;
    }

    private static void AddGradient(
        Expression node, double weight, ReadOnlySpan<double> point, Dictionary<int, double> gradient)
    {
        if (node is Variable variable)
        {
            gradient[variable.Number] = gradient.GetValueOrDefault(variable.Number) + weight;
            return;
        }

        var values = new double[node is Sum ? 0 : node.Operands.Length];
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = ValueAt(node.Operands[k], point);
        }

        for (var k = 0; k < node.Operands.Length; k++)
        {
            if (node.Operands[k] is not Constant && weight * Partial(node, values, k) is var inner and not 0)
            {
                AddGradient(node.Operands[k], inner, point, gradient);
            }
        }
    }

    /// <summary>The derivative of one operation by its k-th operand.</summary>
    private static double Partial(Expression node, double[] values, int k) => node switch
    {
        Sum => 1,
        Product => values.Where((_, other) => other != k).Aggregate(1.0, (product, value) => product * value),
        Power { NearestExponent: var exponent } => exponent == 0 ? 0 : exponent * Raise(values[0], exponent - 1),
        Call { Function: Function.Abs } => values[0] > 0 ? 1 : values[0] < 0 ? -1 : 0,
        Call { Function: var function } =>
            function.Slope(FloatInterval.Of(values[0]), FloatInterval.Of(function.At(values[0]))).Middle,
        _ => values[0] == values[1] ? 0.5 : values[k] > values[1 - k] == node is Extremum { IsMaximum: true } ? 1 : 0,
    };

    private static double Raise(double value, double exponent) => exponent switch
    {
        -1 => 1 / value,
        2 => value * value,
        3 => value * value * value,
        _ => Math.Pow(value, exponent),
    };
}
