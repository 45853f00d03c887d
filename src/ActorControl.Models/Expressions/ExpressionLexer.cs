using System.Globalization;
using System.Text;

namespace ActorControl.Models.Expressions;

internal enum Token
{
    End,
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Superscript,
    Open,
    Close,
    Unknown,
}

/// <summary>Splits an expression into tokens. It knows the signs that come with text pasted from a paper.</summary>
internal struct ExpressionLexer
{
    public const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private int _end;

    public ExpressionLexer(string text)
    {
        Text = text;
        Advance();
    }

    public string Text { get; }

    public Token Token { get; private set; }

    public int Start { get; private set; }

    public readonly ReadOnlySpan<char> Span => Text.AsSpan(Start, _end - Start);

    /// <summary>Whether the whole text is one name.</summary>
    public static bool IsName(string text) =>
        new ExpressionLexer(text) is { Token: Token.Name } lexer && lexer.Span.Length == text.Length;

    public static bool IsMinus(char c) => c is '-' or '−' or '‐' or '‑' or '‒' or '–' or '—' or '﹣' or '－';

    public void Advance()
    {
        while (char.IsWhiteSpace(At(_end)) || At(_end) is '\u200B' or '\uFEFF')
        {
            _end++;
        }

        Start = _end;
        Token = _end == Text.Length ? Token.End
            : char.IsAsciiDigit(At(_end + (At(_end) == '.' ? 1 : 0))) ? ReadNumber()
            : ReadName() ?? ReadSign();
    }

    private static bool IsLetter(Rune rune) => rune.Value == '_' || Rune.IsLetter(rune);

    private static bool ContinuesName(Rune rune) =>
        IsLetter(rune) || Rune.IsDigit(rune) || rune.Value is >= '₀' and <= '₉'
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private readonly char At(int index) => index < Text.Length ? Text[index] : '\0';

    private Token ReadNumber()
    {
        SkipDigits();
        if (At(_end) == '.')
        {
            _end++;
            SkipDigits();
        }

        var exponent = _end + (At(_end + 1) == '+' || IsMinus(At(_end + 1)) ? 2 : 1);
        if (At(_end) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)))
        {
            _end = exponent;
            SkipDigits();
        }

        return Token.Number;
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(At(_end)))
        {
            _end++;
        }
    }

    private Token? ReadName()
    {
        while (_end < Text.Length
            && Rune.TryGetRuneAt(Text, _end, out var rune)
            && (_end == Start ? IsLetter(rune) : ContinuesName(rune)))
        {
            _end += rune.Utf16SequenceLength;
        }

        return _end > Start ? Token.Name : null;
    }

    private Token ReadSign()
    {
        var sign = Text[_end++];
        var token = sign switch
        {
            '+' => Token.Plus,
            '*' when At(_end) == '*' => Token.Power,
            '*' or '×' or '·' or '⋅' or '∙' or '∗' => Token.Times,
            '/' or '÷' or '∕' => Token.Divide,
            '^' => Token.Power,
            '(' => Token.Open,
            ')' => Token.Close,
            _ when IsMinus(sign) => Token.Minus,
            _ => Superscripts.Contains(sign) ? Token.Superscript : Token.Unknown,
        };
        _end += (token == Token.Power && sign == '*') || char.IsSurrogatePair(sign, At(_end)) ? 1 : 0;
        while (token == Token.Superscript && Superscripts.Contains(At(_end)))
        {
            _end++;
        }

        return token;
    }
}
