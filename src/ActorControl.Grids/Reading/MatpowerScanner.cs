using System.Text.RegularExpressions;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Finds the literal tables in a MATPOWER case. The file is a MATLAB program, but is never run.</summary>
internal sealed partial class MatpowerScanner(SourceText source)
{
    // Blanking keeps every offset, so that errors point into the file as it is.
    private readonly string _code = CommentOrText().Replace(source.Text, match => new string(' ', match.Length));

    public static bool Recognises(string text) => BusTable().IsMatch(text);

    /// <summary>The rows of each field that the reader uses. A number is a table of one row.</summary>
    public Dictionary<string, List<Record>> Tables()
    {
        Dictionary<string, List<Record>> tables = [];
        foreach (Match assignment in Assignment().Matches(_code))
        {
            var name = assignment.Groups["name"].Value;
            if (assignment.Groups["part"].Success || !tables.TryAdd(name, Rows(assignment.Index + assignment.Length)))
            {
                throw source.Error(assignment.Index, $"this code changes the {name} data, and code is not run. "
                    + "Load the case in MATPOWER, and write it out again with savecase.");
            }
        }

        return tables;
    }

    private List<Record> Rows(int start)
    {
        var isTable = _code.AsSpan(start).StartsWith('[');
        var length = _code.AsSpan(start).IndexOfAny(isTable ? "]=" : ";\r\n");
        if (length < 0 || _code[start + length] == '=')
        {
            throw source.Error(start, $"this has no closing {(isTable ? ']' : ';')}. Is the file cut off?");
        }

        if (isTable && _code.AsSpan(start + length + 1).TrimStart(" \t") is [not (';' or '\r' or '\n'), ..])
        {
            throw source.Error(start + length + 1, "only a plain table of numbers is read, and code is not run.");
        }

        List<Record> rows = [];
        var (offset, isNewRow) = (start + (isTable ? 1 : 0), true);
        foreach (var token in Token().EnumerateMatches(_code.AsSpan(offset..(start + length))))
        {
            var endsRow = _code[offset + token.Index] is ';' or '\r' or '\n';
            if (!endsRow)
            {
                rows.AddRange(isNewRow ? [new Record(source, offset + token.Index)] : []);
                rows[^1].Add(new Field(offset + token.Index, token.Length));
            }

            isNewRow = rows.Count <= GridLimits.Devices ? endsRow
                : throw rows[^1].At.Error($"the table is over the limit of {GridLimits.Devices} rows.");
        }

        // A sum or a missing value would shift the columns after it.
        return rows.Find(row => row.Count != rows[0].Count) is { } odd
            ? throw odd.At.Error($"this row has {odd.Count} values, and the table's first has {rows[0].Count}.")
            : rows;
    }

    /// <summary>A block comment, a comment, a continuation with its line break, or quoted text.</summary>
    [GeneratedRegex("""
        %\{[\ \t]*\r?\n[\s\S]*?(?:%\}|\z) | [%\#][^\r\n]* | \.\.\.[^\r\n]*\r?\n? | (?<![\]\w)])'[^'\r\n]*'
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"\w\.(?<name>baseMVA|bus|gen|branch|dcline)(?<part> ?\([^=;\r\n]{0,200}\))?\s{0,80}=(?!=)\s*")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\w\.(?:bus|baseMVA)\s{0,80}=|^function\b", RegexOptions.Multiline)]
    private static partial Regex BusTable();

    [GeneratedRegex(@"[;\r\n]|[^\s,;]+")]
    private static partial Regex Token();
}
