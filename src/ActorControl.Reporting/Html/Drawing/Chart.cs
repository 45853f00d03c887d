namespace ActorControl.Reporting.Html;

/// <summary>The width of a whole chart and the height of its plotting area, in pixels.</summary>
internal readonly record struct ChartSize(double Width, double PlotHeight);

/// <summary>A plot on two axes. Marks are given in data, and a mark with a label also enters the legend.</summary>
internal sealed class Chart
{
    private const double Top = 28;

    private readonly string _title;
    private readonly Axis _x;
    private readonly Axis _y;
    private readonly double _width;
    private readonly double _left;
    private readonly double _right;
    private readonly double _bottom;
    private readonly Legend _legend;
    private readonly List<Markup> _marks = [];

    public Chart(string title, Axis x, Axis y, ChartSize size)
    {
        (_title, _x, _y, _width) = (title, x, y, size.Width);
        var widestTick = y.Ticks.Select(tick => tick.Width).DefaultIfEmpty().Max();
        _left = Math.Max(52, (y.Label.Length == 0 ? 12 : 27) + widestTick);
        _right = size.Width - Math.Max(14, 2 + (x.Ticks.Select(tick => tick.Width).LastOrDefault() / 2));
        _bottom = Top + size.PlotHeight;
        _legend = new Legend(Math.Min(_left, 52), _bottom + 38, size.Width - 4);
    }

    /// <summary>
    /// For panels that stand two abreast. Both sizes are narrow enough to keep their text legible on a phone.
    /// </summary>
    public static ChartSize Large { get; } = new(430, 220);

    /// <summary>For panels that stand three abreast.</summary>
    public static ChartSize Small { get; } = new(300, 130);

    /// <summary>A line through points from left to right.</summary>
    public void Line(IEnumerable<Point> points, Pen pen, string? label = null)
    {
        _marks.Add(pen.Draw(Polyline.Open(points.Select(Pixel), Top, _bottom)));
        _legend.AddLine(label, pen);
    }

    /// <summary>The area inside closed loops; a loop within a loop is a hole.</summary>
    public void Area(IEnumerable<IEnumerable<Point>> loops, string fill, Pen pen, string? label = null)
    {
        Point Inside(Point point) => point with { Y = Math.Clamp(point.Y, Top, _bottom) };
        _marks.Add(pen.Draw(Markup.Each(loops, loop => Polyline.Closed(loop.Select(Pixel).Select(Inside))), fill));
        _legend.AddArea(label, fill, pen);
    }

    public void Box(Point corner, Point opposite, string fill, Pen pen, string? label = null) =>
        Area([[corner, corner with { X = opposite.X }, opposite, corner with { Y = opposite.Y }]], fill, pen, label);

    /// <summary>Vertical lines that mark moments.</summary>
    public void Rules(IEnumerable<double> values, Pen pen, string label)
    {
        var columns = values.Select(value => _x.Position(value)).Where(position => position is >= 0 and <= 1)
            .Select(position => Math.Round(_left + (position * (_right - _left)))).Distinct().ToArray();
        if (columns.Length > 0)
        {
            _marks.Add(pen.Draw(Markup.Each(columns, x => $"M{x} {Top}V{_bottom}")));
            _legend.AddLine(label, pen);
        }
    }

    public void Dots(IEnumerable<Point> points, string colour, string? label = null, double radius = 3.2) =>
        Symbols(points, label, at => $"""<circle cx="{at.X}" cy="{at.Y}" r="{radius}" fill="{colour}"/>""");

    public void Crosses(IEnumerable<Point> points, string colour, string? label = null) =>
        Symbols(points, label, at => new Pen(colour, 1.8).Draw($"M{at.X - 4} {at.Y - 4}l8 8m0 -8l-8 8"));

    /// <summary>Text just to the right of a point.</summary>
    public void Note(Point point, string text, string colour = Palette.Ink) =>
        _marks.Add(Lettering.Text(Pixel(point).X + 5, Pixel(point).Y + 4, $"{text}", "start", colour));

    public Figure ToFigure(string name)
    {
        var (columns, rows) = (_x.Ticks.Select(tick => (tick.Label, At: Pixel(new(tick.Value, _y.Min)).X)).ToArray(),
            _y.Ticks.Select(tick => (tick.Label, At: Pixel(new(_x.Min, tick.Value)).Y)).ToArray());
        Markup grid = $"{Markup.Each(columns, x => $"M{x.At} {Top}V{_bottom}")}"
            + $"{Markup.Each(rows, y => $"M{_left} {y.At}H{_right}")}";
        Markup ticks = $"{Markup.Each(columns, x => $"M{x.At} {_bottom}v4")}"
            + $"{Markup.Each(rows, y => $"M{_left} {y.At}h-4")}";
        return new Figure(name, _title, _width, _legend.Bottom, $"""
            {Lettering.Title(Math.Min(_left, 52), _title, _width - 52)}
            {new Pen(Palette.Grid, 1).Draw(grid)}
            {_marks}
            {new Pen(Palette.Rule, 1).Draw($"M{_left} {Top}H{_right}V{_bottom}H{_left}z{ticks}")}
            {columns.Select(x => Lettering.Text(x.At, _bottom + 17, x.Label, "middle", Palette.Muted))}
            {rows.Select(y => Lettering.Text(_left - 7, y.At + 4, y.Label, "end", Palette.Muted))}
            {Lettering.Text((_left + _right) / 2, _bottom + 32, $"{Lettering.Fit(_x.Label, _right - _left)}")}
            {Lettering.Upright(14, (Top + _bottom) / 2, Lettering.Fit(_y.Label, _bottom - Top + 40), "middle")}
            {_legend.Body}
            """);
    }

    private void Symbols(IEnumerable<Point> points, string? label, Func<Point, Markup> symbol)
    {
        var pixels = points.Select(Pixel).Where(at => at.Y >= Top - 1 && at.Y <= _bottom + 1)
            .DistinctBy(at => (Math.Round(at.X), Math.Round(at.Y))).ToArray();
        _marks.AddRange(pixels.Select(symbol));
        _legend.Add(pixels.Length > 0 ? label : null, symbol);
    }

    private Point Pixel(Point point) =>
        new(_left + (_x.Position(point.X) * (_right - _left)), _bottom - (_y.Position(point.Y) * (_bottom - Top)));
}
