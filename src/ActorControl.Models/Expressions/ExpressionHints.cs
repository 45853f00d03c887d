using ActorControl.Algebra;
using ActorControl.Models.Text;

namespace ActorControl.Models.Expressions;

/// <summary>Says what the writer of a faulty expression probably meant.</summary>
internal static class ExpressionHints
{
    public static string DecimalComma(string text, int comma)
    {
        var before = text.AsSpan(0, comma);
        var after = text.AsSpan(comma + 1);
        var start = before.LastIndexOfAnyExceptInRange('0', '9') + 1;
        var end = after.IndexOfAnyExceptInRange('0', '9') is >= 0 and var length ? comma + 1 + length : text.Length;
        return $"{Printable.Quote(text.AsSpan()[start..end])} has a decimal comma. Write a decimal point, "
            + "and no separator of thousands.";
    }

    public static string UnknownFunction(string name, IEnumerable<string> known) => name switch
    {
        _ when known.Any(other => IsNumbered(other, name)) =>
            $"{Printable.Quote(name)} is not a function, and states have names, not indices. "
            + $"Write {name}2 for {name}(2).",
        "ln" => "unknown function 'ln'. The natural logarithm is 'log'.",
        "log10" or "log2" => $"unknown function '{name}'. Write log(x)/log({name[3..]}).",
        "arctan" or "atan2" => $"unknown function '{name}'. Write atan(y/x).",
        "asin" or "arcsin" => $"unknown function '{name}'. Write atan(x/sqrt(1 - x^2)).",
        "acos" or "arccos" => $"unknown function '{name}'. Write pi/2 - atan(x/sqrt(1 - x^2)).",
        "asinh" => "unknown function 'asinh'. Write log(x + sqrt(1 + x^2)).",
        "atanh" => "unknown function 'atanh'. Write log((1 + x)/(1 - x))/2.",
        "sign" or "sgn" => $"unknown function '{name}': equations must be continuous. "
            + "Write sign(x)*x^2 as x*abs(x), or use tanh(k*x).",
        "sat" => "unknown function 'sat'. Write max(-1, min(1, x)).",
        _ => $"unknown function {Printable.Quote(name)}."
            + (Spelling.Suggest(name, BuiltIns.Names) ?? $" The functions are {string.Join(", ", BuiltIns.Names)}."),
    };

    public static string NotAFunction(string name) => BuiltIns.Has(name)
        ? $"this model gives the name {Printable.Quote(name)} a meaning of its own, which hides the function. "
            + "Rename it."
        : $"expected an operator before '(': {Printable.Quote(name)} takes no argument or index. "
            + "Write a product with '*', as in k*(x - 1).";

    public static string NotAffine(string input, Expression within)
    {
        var (place, remedy) = within switch
        {
            Product => ("is multiplied by an input", "Make the product an input of its own"),
            Extremum => ("stands inside min or max", "Give its range as a control-limit"),
            Call call => ($"stands inside {call.Function.Name()}", "Make that function's value the input"),
            _ => ("is raised to a power, or divides", "Make that power the input"),
        };
        return $"the input {Printable.Quote(input)} {place}, but inputs must enter affinely, as in f(x) + g(x)*u. "
            + $"{remedy}, or make it a state that a new input drives.";
    }

    /// <summary>Why an operation has no value, although its operands have.</summary>
    public static string Undefined(Expression node, Func<int, Interval> valueOf)
    {
        var operand = node.Operands.IsEmpty ? default : node.Operands[0].Enclose(valueOf);
        var number = Printable.Number(operand.Middle.ToDouble());
        return node switch
        {
            Call { Function: Function.Sqrt or Function.Log or Function.Tan } call =>
                $"{call.Function.Name()}({number}) is not defined",
            Power { Exponent.Sign: < 0 } when operand.Low.Sign <= 0 && operand.High.Sign >= 0 =>
                "this is a division by zero",
            Power power when !power.Exponent.Denominator.IsOne && !operand.IsNonNegative =>
                $"a power of {number} is not defined unless it is whole",
            _ => "this gives a number past the limit on size",
        };
    }

    public static string UnknownName(string name, IEnumerable<string> known) => name.ToUpperInvariant() switch
    {
        "NAN" or "INF" or "INFINITY" => $"{Printable.Quote(name)} is not a finite number.",
        _ when name == "t" => "unknown name 't'. Equations cannot depend on time.",
        _ when name == "u" => "unknown name 'u'. If it is the control input, list it under this subsystem's 'inputs', "
            + "or leave it out and list this equation's state under 'controlled'.",
        _ when name == "e" => "unknown name 'e'. For a power of Euler's number, write exp(x).",
        _ when BuiltIns.Has(name) => $"{name} is a function, and needs its argument in parentheses, as in {name}(x).",
        _ => $"unknown name {Printable.Quote(name)}.{Spelling.Suggest(name, known)}",
    };

    public static string ExpectedOperand(ExpressionLexer at) => at.Token switch
    {
        Token.End when at.Text.AsSpan().IsWhiteSpace() => "the expression is empty.",
        Token.End => "the expression ends where a number, a name or '(' should follow.",
        Token.Unknown => UnknownSign(at),
        _ => $"expected a number, a name or '(', but found {Printable.Quote(at.Span)}.",
    };

    public static string ExpectedOperator(ExpressionLexer at) => at.Token switch
    {
        Token.Close => "this ')' closes nothing.",
        Token.Unknown => UnknownSign(at),
        _ => $"expected an operator before {Printable.Quote(at.Span)}. Write a product with '*', as in 2*x.",
    };

    private static string UnknownSign(ExpressionLexer at) => at.Span[0] switch
    {
        ',' when at.Start > 0 && char.IsAsciiDigit(at.Text[at.Start - 1]) => DecimalComma(at.Text, at.Start),
        '\'' or '‘' or '’' or '“' or '”' or '„' =>
            $"unexpected character {at.Span}. Strings take straight double quotes (\").",
        '.' when at.Text.AsSpan(at.Start) is [_, '^' or '*' or '/', ..] and [_, var sign, ..] =>
            $"unexpected '.{sign}'. Every value is a scalar: write '{sign}'.",
        '[' => "unexpected '['. States have names, not indices, and only round parentheses group terms.",
        ';' => "unexpected ';'. Put a comma or a new line between two fields.",
        '$' => "unexpected '$'. HOCON substitutions are not supported: write a parameter's name bare.",
        '∞' => "'∞' is not a finite number.",
        _ => $"unexpected character {Printable.Quote(at.Span)}. An expression has numbers, names, functions, "
            + "parentheses and + - * / ^.",
    };

    private static bool IsNumbered(string name, string stem) =>
        name.StartsWith(stem, StringComparison.Ordinal) && name[stem.Length..].All(char.IsAsciiDigit);
}
