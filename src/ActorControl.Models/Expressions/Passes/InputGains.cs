namespace ActorControl.Models.Expressions;

/// <summary>
/// Passes for equations of the form f(x) + Σ g_k(x)·u_k, in which the inputs u_k are the variables from some number up.
/// </summary>
internal static class InputGains
{
    /// <summary>Whether the expression has an input in it.</summary>
    /// <exception cref="ExpressionException">It is not written in the affine form.</exception>
    public static bool RequireAffine(this Expression node, int firstInput, Func<int, string> nameOf)
    {
        if (node is Variable variable)
        {
            return variable.Number >= firstInput;
        }

        var withInputs = node.Operands.Where(operand => operand.RequireAffine(firstInput, nameOf)).ToArray();
        if (withInputs.Length == 0 || node is Sum || (node is Product && withInputs.Length == 1))
        {
            return withInputs.Length > 0;
        }

        var input = withInputs[^1].Variables().First(use => use.Number >= firstInput);
        throw new ExpressionException(input.At, ExpressionHints.NotAffine(nameOf(input.Number), node));
    }

    /// <summary>The derivative of an affine expression by one input; null if the input is not in it.</summary>
    public static Expression? GainOf(this ExpressionBuilder builder, Expression node, int input)
    {
        if (node is Variable variable)
        {
            return variable.Number == input ? new Constant(node.At, 1) : null;
        }

        var gains = node.Operands.Select(operand => builder.GainOf(operand, input)).ToArray();
        return gains.All(gain => gain is null) ? null
            : node is Sum ? builder.Sum(node.At, [.. gains.OfType<Expression>()])
            : builder.Product(node.At, [.. gains.Zip(node.Operands, (gain, factor) => gain ?? factor)]);
    }
}
