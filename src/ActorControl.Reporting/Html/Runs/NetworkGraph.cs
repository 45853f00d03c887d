namespace ActorControl.Reporting.Html;

/// <summary>
/// The network as a graph. A node is a ring for its level, filled by a disc whose area is V's share of that level.
/// </summary>
internal sealed class NetworkGraph
{
    /// <summary>The most nodes that have room for their names and values.</summary>
    public const int MostLabelled = 16;

    // The page's script uses the same two numbers.
    private const double Exceeded = 1.0005;
    private const double LargestDisc = 1.3;

    private readonly RunView _view;
    private readonly int[] _shown;
    private readonly (int From, int To)[] _links;
    private readonly Point[] _at;
    private readonly double _radius;
    private readonly double _bottom;

    /// <param name="view">The run.</param>
    /// <param name="shown">The subsystems to draw, in ascending order.</param>
    public NetworkGraph(RunView view, int[] shown)
    {
        (_view, _shown) = (view, shown);
        IEnumerable<(int From, int To)> LinksInto(int subsystem, int place) =>
            view.Model.Subsystems[subsystem].Neighbours.Select(j => (Array.BinarySearch(shown, j), place));
        _links = [.. shown.SelectMany(LinksInto).Where(link => link.From >= 0)];
        var (margin, height) = (IsLabelled ? 48 : 22, shown.Length <= 2 ? 30 : IsLabelled ? 230 : 300);
        _at = [.. GraphLayout.Place(shown.Length, _links)
            .Select(p => new Point(double.Lerp(margin, Chart.Large.Width - margin, p.X), 62 + (height * p.Y)))];
        double Gap(Point from) => _at.Where(to => to != from).Select(to => Length(from, to)).DefaultIfEmpty(100).Min();
        var gaps = _at.Select(Gap);
        _radius = Math.Clamp(0.3 * gaps.Order().ElementAt(_at.Length / 4), 4, 15);
        _bottom = 62 + height + (IsLabelled ? 40 : 20);
    }

    private bool IsLabelled => _shown.Length <= MostLabelled;

    /// <summary>The graph at one sample of a simulation.</summary>
    public Figure Draw(Motion motion, int sample, string moment)
    {
        var legend = new Legend(14, _bottom, Chart.Large.Width - 4);
        legend.Add("level", at => Ring(at, 6, Palette.Muted));
        legend.Add("V within it", at => Disc(at, 5, Palette.Blue));
        legend.Add("V above it", at => Disc(at, 6.5, Palette.Orange));
        legend.Add(_shown.Any(_view.Failed.Contains) ? "no design" : null, at => Ring(at, 6, Palette.Red));
        var links = _links.ToHashSet();
        bool IsOneWay((int From, int To) link) => !links.Contains((link.To, link.From));
        var shafts = Markup.Each(_links.Where(link => link.From < link.To || IsOneWay(link)), Shaft);
        var (values, designs) = (motion.History.Values[sample], motion.History.Designs[sample]);
        var (title, width) = ($"The network {motion.Title.ToLowerInvariant()}", Chart.Large.Width);
        return new Figure($"network-{motion.Suffix}", title, width, legend.Bottom, $"""
            {Lettering.Title(14, motion.Title, 200)}
            <text class="moment" x="{width - 14}" y="17" text-anchor="end" fill="{Palette.Muted}">{moment}</text>
            {new Pen(Palette.Rule, 1).Draw(shafts)}
            {Pen.None.Draw(Markup.Each(_links.Where(IsOneWay), Head), Palette.Muted)}
            {_shown.Select((i, place) => Node(i, _at[place], values[i], designs[i].Level))}
            {legend.Body}
            """);
    }

    private static double Length(Point from, Point to) => double.Hypot(to.X - from.X, to.Y - from.Y);

    private static Markup Ring(Point at, double radius, string colour) => $"""
        <circle class="ring" cx="{at.X}" cy="{at.Y}" r="{radius}" fill="#fff"
         stroke="{colour}" stroke-width="{(colour == Palette.Red ? 3 : 1.2)}"/>
        """;

    private static Markup Disc(Point at, double radius, string colour) =>
        $"""<circle class="disc" cx="{at.X}" cy="{at.Y}" r="{radius}" fill="{colour}"/>""";

    private Markup Shaft((int From, int To) link) =>
        $"M{_at[link.From].X} {_at[link.From].Y} {_at[link.To].X} {_at[link.To].Y}";

    private Markup Head((int From, int To) link)
    {
        var (from, to) = (_at[link.From], _at[link.To]);
        var length = Math.Max(1, Length(from, to));
        var (dx, dy, size) = ((to.X - from.X) / length, (to.Y - from.Y) / length, 2 + (_radius / 10));
        var (x, y) = (to.X - ((_radius + 2) * dx), to.Y - ((_radius + 2) * dy));
        return $"M{x} {y}l{size * (dy - (2.5 * dx))} {-size * (dx + (2.5 * dy))} {-2 * size * dy} {2 * size * dx}z";
    }

    private Markup Node(int subsystem, Point at, double value, double level)
    {
        var (share, failed, name) = (value / level, _view.Failed.Contains(subsystem), _view.NameOf(subsystem));
        var radius = share >= 0 ? _radius * Math.Min(Math.Sqrt(share), LargestDisc) : 0;

        // A white outline under each label keeps it legible across the links.
        Markup Label(double y, string kind, string text, string colour) => $"""
            <text class="{kind}" x="{at.X}" y="{y}" text-anchor="middle" fill="{colour}"
             stroke="#fff" stroke-width="3" paint-order="stroke">{text}</text>
            """;

        var isNamed = IsLabelled || _view.Featured.Take(4).Contains(subsystem);
        var ring = Ring(at, _radius + (failed ? 1.5 : 0), failed ? Palette.Red : Palette.Muted);
        var disc = Disc(at, radius, share > Exceeded ? Palette.Orange : Palette.Blue);
        var (above, below) = (at.Y - (LargestDisc * _radius) - 3, at.Y + (LargestDisc * _radius) + 11);
        return $"""
            <g class="node" data-radius="{_radius}"><title>{Typography.Shorten(name, 80)}</title>
            {ring}{disc}
            {Markup.If(isNamed, Label(above, "name", Lettering.Fit(name, 88), failed ? Palette.Red : Palette.Ink))}
            {Markup.If(IsLabelled, Label(below, "value", Typography.Numeral(value, 2), Palette.Muted))}</g>

            """;
    }
}
