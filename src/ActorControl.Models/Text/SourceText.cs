using System.Text;

namespace ActorControl.Models.Text;

/// <summary>Text that errors can point into.</summary>
/// <param name="name">What an error calls it.</param>
/// <param name="text">The text.</param>
/// <param name="isFile">Whether errors give a line and a column. An override or a value from code has neither.</param>
internal sealed class SourceText(string name, string text, bool isFile = true)
{
    private const int ExcerptReach = 60;

    public string Text => text;

    public bool IsFile => isFile;

    /// <summary>The offset as <c>file:line:column</c>.</summary>
    public string Locate(int offset)
    {
        var (line, column) = Position(offset);
        return Printable.Of(isFile ? $"{name}:{line}:{column}" : name);
    }

    /// <summary>
    /// An error that gives the place and the cause, and then shows the line with a mark under the offset.
    /// </summary>
    public InputException Error(int offset, string cause)
    {
        var (line, column) = Position(offset);
        return new InputException($"{Locate(offset)}: {Printable.Of(cause)}{Excerpt(offset)}")
        {
            Line = isFile ? line : null,
            Column = isFile ? column : null,
        };
    }

    private static string Show(ReadOnlySpan<char> part) => Printable.Of(part.ToString().Replace('\t', ' '));

    private ReadOnlySpan<char> LineBefore(int offset) =>
        text.AsSpan()[(text.AsSpan(0, offset).LastIndexOfAny('\n', '\r') + 1)..offset];

    private (int Line, int Column) Position(int offset)
    {
        var before = text.AsSpan(0, offset);
        var column = 1;
        foreach (Rune _ in LineBefore(offset).EnumerateRunes())
        {
            column++;
        }

        return (1 + before.Count('\n') + before.Count('\r') - before.Count("\r\n"), column);
    }

    private string Excerpt(int offset)
    {
        var before = LineBefore(offset).TrimStart();
        var after = text.AsSpan(offset);
        after = after.IndexOfAny('\n', '\r') is >= 0 and var end ? after[..end] : after;
        var left = before.Length > ExcerptReach ? "..." + Show(before[^ExcerptReach..]) : Show(before);
        var right = after.Length > ExcerptReach ? Show(after[..ExcerptReach]) + "..." : Show(after);
        return left.Length + right.Length == 0 ? "" : $"\n    {left}{right}\n    {new string(' ', left.Length)}^";
    }
}

/// <summary>A position in a source.</summary>
internal readonly record struct Place(SourceText Source, int Offset)
{
    public InputException Error(string cause) => Source.Error(Offset, cause);

    public override string ToString() => Source.Locate(Offset);
}
