using System.Globalization;
using System.Text;

namespace ActorControl.Optimization.Sdp;

/// <summary>A word of an SDPA file and where it starts. It is empty at the end of a line or of the file.</summary>
internal readonly record struct SdpaWord(string Text, int Line, int Column)
{
    /// <summary>The finite number that it spells, if any. Fortran's D exponent and the Unicode minus count.</summary>
    public double? Number =>
        double.TryParse(Text.Replace('−', '-').Replace('D', 'e').Replace('d', 'e'), NumberStyles.Float,
            CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}

/// <summary>Splits an SDPA file into words, in constant memory. Commas and brackets separate as spaces do.</summary>
internal sealed class SdpaScanner(TextReader text, string fileName)
{
    private const int MaxWordLength = 400;
    private const int MaxCharacters = 200_000_000;
    private const int QuotedLength = 40;
    private const int End = -1;

    private readonly StringBuilder _word = new();
    private int _next = text.Read(), _line = 1, _column = 1, _count;

    /// <summary>The next word on this line or a later one.</summary>
    public SdpaWord Next()
    {
        SdpaWord word = NextOnLine();
        while (word.Text.Length == 0 && _next != End)
        {
            Advance();
            word = NextOnLine();
        }

        return word;
    }

    public SdpaWord NextOnLine()
    {
        while (IsSeparator(_next))
        {
            Advance();
        }

        if (IsCommentStart(_next))
        {
            SkipLine();
        }

        int column = _column;
        _word.Clear();
        while (!IsLineEnd(_next) && !IsSeparator(_next) && _next != '=')
        {
            _word.Append((char)_next);
            Advance();
            if (_word.Length > MaxWordLength)
            {
                throw Error(new SdpaWord(_word.ToString(), _line, column),
                    "This word is too long. Is this an SDPA sparse file?");
            }
        }

        return new SdpaWord(_word.ToString(), _line, column);
    }

    /// <summary>Passes over a label such as <c>= mDIM</c>. A further number is a mistake, not a label.</summary>
    public void EndLine(string expected)
    {
        SdpaWord extra = NextOnLine();
        if (extra.Number is not null)
        {
            throw Error(extra,
                $"This number is one too many: expected only {expected}. Write decimals with a point, not a comma.");
        }

        SkipLine();
    }

    public SdpaFormatException Error(SdpaWord word, string cause)
    {
        string shown = string.Concat(word.Text.Take(QuotedLength).Select(c => char.IsControl(c) ? '?' : c));
        string found = shown.Length > 0 ? $"'{shown}'" : _next == End ? "the end of the file" : "the end of the line";
        return new SdpaFormatException(
            FormattableString.Invariant($"{fileName}:{word.Line}:{word.Column}: at {found}: {cause}"));
    }

    private static bool IsLineEnd(int c) => c is End or '\n' or '\r';

    private static bool IsCommentStart(int c) => c is '"' or '*' or '=' or '#' or '%';

    private static bool IsSeparator(int c) =>
        c is ',' or '(' or ')' or '{' or '}' or '\uFEFF' || (!IsLineEnd(c) && char.IsWhiteSpace((char)c));

    private void SkipLine()
    {
        while (!IsLineEnd(_next))
        {
            Advance();
        }
    }

    private void Advance()
    {
        int passed = _next;
        _next = text.Read();
        (_line, _column) = passed == '\n' || (passed == '\r' && _next != '\n') ? (_line + 1, 1) : (_line, _column + 1);
        if (++_count > MaxCharacters)
        {
            throw new SdpaFormatException(FormattableString.Invariant(
                $"{fileName}:{_line}:{_column}: The file is too large: the limit is {MaxCharacters:N0} characters."));
        }
    }
}
