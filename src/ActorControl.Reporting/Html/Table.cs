namespace ActorControl.Reporting.Html;

/// <summary>How a column's cells are set.</summary>
internal enum CellKind
{
    Name,
    Number,
    Text,
}

/// <summary>A table of bounded length, declared column by column.</summary>
internal sealed class Table<T>(IReadOnlyList<T> rows)
{
    public const int MostRows = 40;

    private readonly List<(Markup Heading, CellKind Kind, Func<T, Markup> Cell)> _columns = [];

    /// <summary>Which rows to mark as bad news.</summary>
    public Func<T, bool> IsFailure { get; init; } = _ => false;

    public Table<T> Column(Markup heading, CellKind kind, Func<T, Markup> cell)
    {
        _columns.Add((heading, kind, cell));
        return this;
    }

    public Table<T> Name(Markup heading, Func<T, string> name) =>
        Column(heading, CellKind.Name, row => $"{Typography.Shorten(name(row), 40)}");

    public Table<T> Number(Markup heading, Func<T, double?> value) =>
        Column(heading, CellKind.Number, row => $"{Typography.Numeral(value(row))}");

    public Table<T> Count(Markup heading, Func<T, long> value) =>
        Column(heading, CellKind.Number, row => $"{Typography.Integer(value(row))}");

    public Table<T> Text(Markup heading, Func<T, string> text) =>
        Column(heading, CellKind.Text, row => $"{Typography.Shorten(text(row), 2000)}");

    /// <param name="caption">What the table shows.</param>
    /// <param name="source">The result file that holds every row.</param>
    public Markup Render(Markup caption, string source)
    {
        var headings = Markup.Each(_columns, column =>
            $"""<th scope="col" class="{Class(column.Kind)}">{column.Heading}</th>""");
        var total = Typography.Integer(rows.Count);
        var isCut = rows.Count > MostRows;
        var cut = Markup.If(isCut, $" The first {MostRows} of {total} rows are shown; {source} has all.");
        return $"""
            <figure class="table"><figcaption>{caption}{cut}</figcaption>
            <div class="scroll" tabindex="0"><table><thead><tr>{headings}</tr></thead><tbody>
            {rows.Take(MostRows).Select(Row)}</tbody></table></div></figure>

            """;
    }

    private static string Class(CellKind kind) => kind.ToString().ToLowerInvariant();

    private Markup Row(T row)
    {
        var cells = Markup.Each(_columns, column => $"""<td class="{Class(column.Kind)}">{column.Cell(row)}</td>""");
        return $"<tr{Markup.If(IsFailure(row), $" class=\"failed\"")}>{cells}</tr>\n";
    }
}
