namespace ActorControl.Reporting.Html;

/// <summary>One bar, or the place where it is missing.</summary>
internal sealed record Bar(string Name, double? Value, string Colour, string Prefix = "");

/// <summary>Horizontal bars from zero, each with its value.</summary>
internal static class BarPlot
{
    public static Figure Draw(
        string name, string title, string quantity, IReadOnlyList<Bar> bars, string missing, double width)
    {
        // The last third of the axis is room for the longest bar's value.
        var x = Axis.Around(quantity, [0, .. bars.Select(bar => 1.35 * bar.Value ?? 0)]);
        var height = Math.Min(28 * bars.Count, 300) + 6;
        var chart = new Chart(title, x, Axis.Rows([.. bars.Select(bar => bar.Name)]), new ChartSize(width, height));
        foreach (var (row, bar) in bars.Index())
        {
            if (bar.Value is { } value)
            {
                chart.Box(new(0, row - 0.3), new(value, row + 0.3), bar.Colour, Pen.None);
                chart.Note(new(value, row), bar.Prefix + Typography.Numeral(value, 3));
            }
            else
            {
                chart.Note(new(0, row), missing, Palette.Red);
            }
        }

        return chart.ToFigure(name);
    }
}
