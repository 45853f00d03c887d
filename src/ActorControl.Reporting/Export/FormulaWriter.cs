using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Translates trees and polynomials for the body of one function. Compilers limit the height of an expression, and a
/// long sum is high too, so a part that reaches <see cref="MaxHeight"/> is first written out as a local value.
/// </summary>
/// <param name="code">Takes those local values.</param>
/// <param name="nameOf">The code for each variable.</param>
internal sealed class FormulaWriter(CodeWriter code, Func<int, string> nameOf)
{
    /// <summary>C99 promises 63 levels of parentheses, and MATLAB allows 32.</summary>
    private const int MaxHeight = 24;

    private static readonly Formula One = Formula.Of(1);

    private int _locals;

    public Formula Of(Expression node) => node switch
    {
        Constant constant => Formula.Of(constant.Nearest),
        Variable variable => new(nameOf(variable.Number)),
        Models.Expressions.Sum => Sum(node.Operands.Select(Of)),
        Product => node.Operands.Aggregate(One, Times),
        Power power when power.Exponent == -1 => Times(One, power),
        Power power => Apply("pow", Of(power.Base), Formula.Of(power.NearestExponent)),
        Call call => Apply(call.Function.Name(), Of(call.Argument)),
        Extremum extremum => Apply(extremum.IsMaximum ? "max" : "min", [.. node.Operands.Select(Of)]),
        _ => throw new NotSupportedException($"There is no code for a {node.GetType().Name}."),
    };

    public Formula Of(Polynomial<double> polynomial) => Sum(polynomial.Terms.Select(Of));

    public Formula Sum(IEnumerable<Formula> terms) => terms.DefaultIfEmpty(Formula.Of(0)).Aggregate(Plus);

    public Formula Times(Formula left, Formula right) =>
        left.Unsigned == One.Unsigned
            ? right with { IsNegated = left.IsNegated != right.IsNegated }
            : Scaled(left, '*', right, Binding.Product);

    /// <summary>A call of one of the model file's functions.</summary>
    public Formula Apply(string function, params Formula[] arguments) =>
        Bounded(new(
            $"{code.Dialect.Function(function)}({string.Join(", ", arguments)})",
            Height: arguments.Max(argument => argument.Height) + 1));

    /// <summary>Writes the formula out as a local value, and returns that.</summary>
    public Formula Local(Formula formula)
    {
        var name = $"value{++_locals}";
        code.Define(name, formula.ToString());
        return new(name);
    }

    private Formula Of(Term<double> term) => term.Monomial.Factors.ToArray()
        .Aggregate(Formula.Of(term.Coefficient), (product, variable) => Times(product, new Formula(nameOf(variable))));

    private Formula Plus(Formula left, Formula right) => Bounded(new(
        $"{left} {(right.IsNegated ? '-' : '+')} {right.Operand(Binding.Product)}",
        Binding.Sum,
        Math.Max(left.Height, right.Height) + 1));

    private Formula Times(Formula left, Expression factor) => factor is Power power && power.Exponent == -1
        ? Scaled(left, '/', Of(power.Base), Binding.Atom)
        : Times(left, Of(factor));

    // A product on the right loses its parentheses, so the two heights add up.
    private Formula Scaled(Formula left, char operation, Formula right, Binding rightNeeds) => Bounded(new(
        $"{left.Operand(Binding.Product)}{operation}{right.Operand(rightNeeds)}",
        Binding.Product,
        left.Height + right.Height + 1,
        left.IsNegated != right.IsNegated));

    private Formula Bounded(Formula formula) => formula.Height < MaxHeight ? formula : Local(formula);
}
