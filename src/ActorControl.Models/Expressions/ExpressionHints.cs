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
        return $"{Printable.Quote(text.AsSpan()[start..end])} has a decimal comma. Write a decimal point, and no separator of thousands.";
    }

    public static string Function(string name) =>
        $"the function {Printable.Quote(name)} is not supported: equations must be polynomials. Replace it by its Taylor polynomial.";

    public static string UnknownName(string name, IEnumerable<string> known) => name.ToUpperInvariant() switch
    {
        "NAN" or "INF" or "INFINITY" => $"{Printable.Quote(name)} is not a finite number.",
        _ when name == "t" => "unknown name 't'. Equations cannot depend on time.",
        _ when name == "u" => "unknown name 'u'. If it is the control input, leave it out, and list this equation's state under 'controlled'.",
        _ when name is "pi" or "π" => $"unknown name '{name}'. Give its digits under 'parameters'.",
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
        '\'' or '‘' or '’' or '“' or '”' or '„' => $"unexpected character {at.Span}. Strings take straight double quotes (\").",
        ';' => "unexpected ';'. Put a comma or a new line between two fields.",
        '$' => "unexpected '$'. HOCON substitutions are not supported: write a parameter's name bare.",
        '∞' => "'∞' is not a finite number.",
        _ => $"unexpected character {Printable.Quote(at.Span)}. An expression has numbers, names, parentheses and + - * / ^.",
    };
}
