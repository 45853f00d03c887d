using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>The functions that an expression may call.</summary>
internal static class BuiltIns
{
    private static readonly Dictionary<string, Function> OfOneArgument =
        Enum.GetValues<Function>().ToDictionary(Functions.Name);

    public static ImmutableArray<string> Names { get; } = [.. OfOneArgument.Keys, "pow", "min", "max"];

    public static bool Has(string name) => Names.Contains(name);

    public static Expression Apply(this ExpressionBuilder builder, int at, string name, List<Expression> arguments) =>
        (name, arguments) switch
        {
            ("pow", [var value, var exponent]) => builder.Power(at, value, exponent),
            ("min" or "max", [_, _, ..]) =>
                arguments.Aggregate((left, right) => builder.Extremum(at, name == "max", left, right)),
            ("pow" or "min" or "max", _) =>
                throw new ExpressionException(at, $"{name} takes two arguments, as in {name}(x, 2)."),
            (_, [var argument]) => builder.Call(at, OfOneArgument[name], argument),
            _ => throw new ExpressionException(
                at, $"{name} takes one argument. If the comma is a decimal comma, write a point."),
        };
}
