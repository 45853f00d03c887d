namespace ActorControl.Reporting.Html;

/// <summary>The key under a figure, which flows over as many lines as it needs.</summary>
internal sealed class Legend(double left, double top, double right)
{
    private const double LineHeight = 17;
    private const double SymbolWidth = 18;

    private readonly List<Markup> _entries = [];
    private readonly HashSet<string> _labels = [];
    private Point _next = new(0, 0);

    public double Bottom => top + (_entries.Count == 0 ? 0 : _next.Y + LineHeight) + 4;

    public Markup Body => $"{_entries}";

    /// <summary>
    /// Adds an entry whose symbol is drawn about a centre, unless the label is null or already there.
    /// </summary>
    public void Add(string? label, Func<Point, Markup> symbol)
    {
        if (label is null || !_labels.Add(label))
        {
            return;
        }

        var text = Lettering.Fit(label, Math.Min(210, right - left - SymbolWidth - 4));
        var width = SymbolWidth + 4 + Lettering.Width(text);
        var at = _next.X > 0 && left + _next.X + width > right ? new Point(0, _next.Y + LineHeight) : _next;
        var centre = new Point(left + at.X + (SymbolWidth / 2), top + at.Y + (LineHeight / 2));
        var lettering = Lettering.Text(centre.X + (SymbolWidth / 2) + 4, centre.Y + 4, $"{text}", "start");
        _entries.Add($"{symbol(centre)}{lettering}\n");
        _next = at with { X = at.X + width + 11 };
    }

    public void AddLine(string? label, Pen pen) =>
        Add(label, at => pen.Draw($"M{at.X - (SymbolWidth / 2)} {at.Y}h{SymbolWidth}"));

    public void AddArea(string? label, string fill, Pen pen) =>
        Add(label, at => pen.Draw($"M{at.X - 8} {at.Y - 5}h16v10h-16z", fill));
}
