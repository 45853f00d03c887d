using System.Globalization;

namespace ActorControl.Reporting.Html;

/// <summary>The comparison matrix as a grid of shaded cells.</summary>
internal static class MatrixPlot
{
    public const int MostRows = 24;

    private const double SmallestCellWithText = 36;

    /// <summary>Draws the rows and columns of the given subsystems, which are in ascending order.</summary>
    public static Figure Draw(RunView view, int[] shown)
    {
        string[] names = [.. shown.Select(i => Lettering.Fit(view.NameOf(i), 80))];
        var (width, nameWidth) = (Chart.Large.Width, names.Max(Lettering.Width));
        var left = Math.Max(52, nameWidth + 30);
        var cell = Math.Min(64, (width - left - 10) / shown.Length);
        var (top, side, isUpright) = (28.0, cell * shown.Length, nameWidth > cell - 3);
        var bottom = top + side + (isUpright ? nameWidth + 8 : 18);
        double Centre(int place) => (place + 0.5) * cell;

        var cells = shown.SelectMany((i, row) => view.Entries[i].Row
            .Select(entry => (Row: row, Column: Array.BinarySearch(shown, entry.Subsystem), entry.Value))
            .Where(entry => entry.Column >= 0 && entry.Value != 0)).ToArray();
        var largest = cells.Select(entry => Math.Abs(entry.Value)).DefaultIfEmpty().Max();
        var legend = new Legend(52, bottom + 22, width - 4);
        foreach (var value in cells.Length == 0 ? [] : new[] { -largest, -largest / 10, largest / 10, largest })
        {
            legend.AddArea(Typography.Numeral(value, 2), Shade(value / largest), Pen.None);
        }

        Markup Cell((int Row, int Column, double Value) entry)
        {
            var (x, y, share) = (left + (entry.Column * cell), top + (entry.Row * cell), entry.Value / largest);
            var (across, down) = (x + (cell / 2), y + (cell / 2) + 3.5);
            Markup number = $"""
                <text x="{across}" y="{down}" font-size="10" text-anchor="middle">{Brief(entry.Value)}</text>
                """;
            Markup title = $"<title>{Typography.Numeral(entry.Value)}</title>";
            return $"""
                <rect x="{x}" y="{y}" width="{cell}" height="{cell}" fill="{Shade(share)}">{title}</rect>
                {Markup.If(cell >= SmallestCellWithText, number)}
                """;
        }

        Markup Labels(string name, int place)
        {
            var (x, y) = (left + Centre(place), top + Centre(place) + 4);
            var hasFailed = view.Entries[shown[place]].Failure is not null;
            var column = isUpright
                ? Lettering.Upright(x + 4, top + side + 6, name, "end")
                : Lettering.Text(x, bottom - 2, $"{name}");
            return $"""
                {Lettering.Text(left - 6, y, $"{name}", "end", hasFailed ? Palette.Red : Palette.Ink)}
                {column}
                {Markup.If(hasFailed, Lettering.Text(left + (side / 2), y, $"no row", "middle", Palette.Red))}
                """;
        }

        Markup Rules(int k) => $"M{left} {top + (k * cell)}h{side}M{left + (k * cell)} {top}v{side}";
        var grid = Markup.Each(Enumerable.Range(0, shown.Length + 1), Rules);
        var columnAxis = Lettering.Text(left + (side / 2), bottom + 15, $"column j");
        return new Figure("comparison-matrix", "Comparison matrix", width, legend.Bottom, $"""
            {Lettering.Title(52, "Comparison matrix", width)}
            {cells.Select(Cell)}{new Pen(Palette.Grid, 1).Draw(grid)}{names.Select(Labels)}
            {Lettering.Upright(14, top + (side / 2), "row i", "middle")}{columnAxis}
            {legend.Body}
            """);
    }

    /// <summary>Two digits, or one where an exponent takes the room.</summary>
    private static string Brief(double value) => Math.Abs(value) is >= 0.01 and < 1e4
        ? Typography.Numeral(value, 2)
        : value.ToString("0e0", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>Blue below zero and orange above, pale enough for dark text.</summary>
    private static string Shade(double share)
    {
        var strength = 0.1 + (0.9 * Math.Sqrt(Math.Abs(share)));
        int[] full = share < 0 ? [0x5a, 0xa9, 0xdc] : [0xf0, 0x93, 0x4a];
        return "#" + Convert.ToHexStringLower([.. full.Select(channel => (byte)double.Lerp(255, channel, strength))]);
    }
}
