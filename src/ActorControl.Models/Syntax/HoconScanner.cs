using System.Buffers;
using System.Globalization;
using System.Text;
using ActorControl.Models.Text;

namespace ActorControl.Models.Syntax;

/// <summary>Reads the smallest parts of a HOCON text: space, comments, keys and single values.</summary>
internal sealed class HoconScanner(SourceText source)
{
    private const string TripleQuote = "\"\"\"";
    private static readonly SearchValues<char> Punctuation = SearchValues.Create("{}[],:=\"#\r\n");
    private static readonly SearchValues<char> StringStops = SearchValues.Create("\"\\\r\n");

    private readonly string _text = source.Text;
    private int _at;

    public Place Here => new(source, _at);

    public bool AtEnd => _at == _text.Length;

    public char Next => AtEnd ? '\0' : _text[_at];

    public ReadOnlySpan<char> Rest => _text.AsSpan(_at);

    /// <summary>What stands here, for an error.</summary>
    public string Found => AtEnd ? "the end of the text"
        : Next is '\r' or '\n' ? "the end of the line"
        : Printable.Quote(Rest[..Math.Max(1, WordLength)].TrimEnd(' '));

    private int WordLength => Rest.IndexOfAny(Punctuation) is >= 0 and var end ? end : Rest.Length;

    private bool AtComment => Next == '#' || Rest.StartsWith("//");

    public bool Take(char wanted)
    {
        var found = !AtEnd && Next == wanted;
        _at += found ? 1 : 0;
        return found;
    }

    /// <summary>Skips space and comments, and tells whether a line ended among them.</summary>
    public bool SkipSpace()
    {
        var lineEnded = false;
        while (true)
        {
            if (IsSpace(Next))
            {
                lineEnded |= _text[_at++] is '\r' or '\n';
            }
            else if (AtComment)
            {
                _at += Rest.IndexOfAny('\r', '\n') is >= 0 and var end ? end : Rest.Length;
            }
            else
            {
                return Rest.StartsWith("/*")
                    ? throw Here.Error("'/*' comments are not supported. Start a comment with # or //.")
                    : lineEnded;
            }
        }
    }

    /// <summary>One part of a dotted key.</summary>
    public Key ReadKey()
    {
        var place = Here;
        if (Next == '"')
        {
            return new Key(ReadQuoted().Text, place);
        }

        while (!AtEnd && Next != '.' && !Punctuation.Contains(Next) && !AtComment && !Rest.StartsWith("+="))
        {
            RefuseSubstitution();
            _at++;
        }

        var name = TextSince(place);
        return name.Length > 0 ? new Key(name, place) : throw place.Error($"expected a key, but found {Found}.");
    }

    /// <summary>
    /// A quoted string, or else everything up to a comma, a bracket, a comment or the end of the line.
    /// </summary>
    public ScalarNode ReadScalar()
    {
        if (Next == '"')
        {
            return ReadQuoted();
        }

        // A comma between parentheses is left for the expression's parser, which can say what is wrong with it.
        var (place, open) = (Here, 0);
        for (; !AtEnd && !AtComment && (!Punctuation.Contains(Next) || (Next == ',' && open > 0)); _at++)
        {
            RefuseSubstitution();
            open += Next == '(' ? 1 : Next == ')' ? -1 : 0;
        }

        var text = TextSince(place);
        if (text.Length == 0)
        {
            throw place.Error($"expected a value, but found {Found}.");
        }

        return Next is '=' or ':'
            ? throw Here.Error(
                $"unexpected '{Next}' after {Printable.Quote(text)}. Put a comma between two fields, "
                + "or the value in quotes.")
            : new ScalarNode(place, text, Quoting.None);
    }

    /// <summary>All that is left, as one value.</summary>
    public ScalarNode ReadRest()
    {
        var place = Here;
        _at = _text.Length;
        return new ScalarNode(place, TextSince(place), Quoting.None);
    }

    private static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';

    private string TextSince(Place start)
    {
        var end = _at;
        while (end > start.Offset && IsSpace(_text[end - 1]))
        {
            end--;
        }

        return _text[start.Offset..end];
    }

    private void RefuseSubstitution()
    {
        if (Rest.StartsWith("${"))
        {
            throw Here.Error(
                "HOCON substitutions such as '${name}' are not supported. "
                + "Define the name under 'parameters' and write it bare.");
        }
    }

    private ScalarNode ReadQuoted()
    {
        if (Rest.StartsWith(TripleQuote))
        {
            return ReadTripleQuoted();
        }

        var opening = Here;
        var content = opening with { Offset = ++_at };
        StringBuilder? unescaped = null;
        while (Rest.IndexOfAny(StringStops) is >= 0 and var length && Rest[length] is '"' or '\\')
        {
            var run = Rest[..length];
            _at += length;
            if (Take('"'))
            {
                return new ScalarNode(content, unescaped?.Append(run).ToString() ?? run.ToString(), Quoting.Escaped);
            }

            (unescaped ??= new StringBuilder()).Append(run).Append(ReadEscape());
        }

        throw opening.Error(
            "this string has no closing quote on its line. Add one, or use triple quotes for several lines.");
    }

    private char ReadEscape()
    {
        var escape = Rest[..Math.Min(6, Rest.Length)];
        if (escape is [_, 'u', _, _, _, _]
            && ushort.TryParse(escape[2..], NumberStyles.AllowHexSpecifier, null, out var code))
        {
            _at += 6;
            return (char)code;
        }

        if (escape.Length < 2 || "\"\\/bfnrt".IndexOf(escape[1], StringComparison.Ordinal) is not (>= 0 and var known))
        {
            throw Here.Error(
                $"{Printable.Quote(escape[..Math.Min(2, escape.Length)])} is not a valid escape. "
                + "Write a backslash as \\\\.");
        }

        _at += 2;
        return "\"\\/\b\f\n\r\t"[known];
    }

    private ScalarNode ReadTripleQuoted()
    {
        var opening = Here;
        _at += TripleQuote.Length;
        var (content, length) = (Here, Rest.IndexOf(TripleQuote));
        if (length < 0)
        {
            throw opening.Error("these triple quotes are never closed.");
        }

        // Of a longer run of quotes, the last three close the string.
        while (Rest[(length + 1)..].StartsWith(TripleQuote))
        {
            length++;
        }

        _at += length + TripleQuote.Length;
        return new ScalarNode(content, _text.Substring(content.Offset, length), Quoting.Verbatim);
    }
}
