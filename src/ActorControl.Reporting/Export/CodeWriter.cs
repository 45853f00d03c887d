using System.Text;
using System.Text.RegularExpressions;
using ActorControl.Models.Text;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Builds a source file line by line. Free text from a model may enter only through <see cref="Comment"/>.
/// </summary>
internal sealed partial class CodeWriter(Dialect dialect)
{
    private const int Width = 116;
    private const string Step = "    ";

    private readonly StringBuilder _text = new();
    private string _indent = "";

    public Dialect Dialect => dialect;

    /// <summary>Writes lines as they are, at the current indentation.</summary>
    public void Lines(string lines = "")
    {
        foreach (var line in lines.ReplaceLineEndings("\n").Split('\n'))
        {
            _text.Append(line.Length == 0 ? "" : _indent).Append(line).Append('\n');
        }
    }

    /// <summary>Writes one statement, and breaks a long one between its summands, or else between its items.</summary>
    public void Statement(string statement)
    {
        var breaks = BetweenSummands().IsMatch(statement) ? BetweenSummands() : BetweenItems();
        Wrap(breaks.Split(statement), first: "", later: Step, dialect.Continuation);
    }

    public void Define(string name, string value) => Assign(dialect.Declaration + name, value);

    public void Assign(string target, string value) => Statement($"{target} = {value}{dialect.Terminator}");

    /// <summary>
    /// Writes any text so that it stays a comment. Line breaks and invisible characters become \uXXXX, and so do
    /// backslashes and the start of a trigraph, which in C would join the next line to the comment.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <param name="label">Stands before the first line, and the others are indented by its length.</param>
    public void Comment(string text, string label = "")
    {
        var safe = Printable.Of(LineJoiners().Replace(text, found => $"\\u{(int)found.Value[0]:X4}"));
        var mark = $"{dialect.CommentMark} ";
        var words = safe.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Wrap(words, mark + label, mark + new string(' ', label.Length), continuation: "");
    }

    /// <summary>Writes the opening lines, the body one step further in, and the closing line if there is one.</summary>
    public void Block(string opening, Action body, string? closing = null)
    {
        Lines(opening);
        _indent += Step;
        body();
        _indent = _indent[Step.Length..];
        if (closing is not null)
        {
            Lines(closing);
        }
    }

    public override string ToString() => _text.ToString();

    [GeneratedRegex(" (?=[+-] )")]
    private static partial Regex BetweenSummands();

    [GeneratedRegex("(?<=,) ")]
    private static partial Regex BetweenItems();

    [GeneratedRegex(@"\\|\?(?=\?)")]
    private static partial Regex LineJoiners();

    private void Wrap(string[] pieces, string first, string later, string continuation)
    {
        var line = first + pieces.FirstOrDefault();
        foreach (var piece in pieces.Skip(1))
        {
            if (_indent.Length + line.Length + piece.Length < Width)
            {
                line += $" {piece}";
            }
            else
            {
                Lines(line + continuation);
                line = later + piece;
            }
        }

        Lines(line.TrimEnd());
    }
}
