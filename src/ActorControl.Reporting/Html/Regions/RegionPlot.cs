using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>A design's level set and the start within it, for a region's plot to show as well.</summary>
/// <param name="LevelSet">The set that the design keeps the subsystem in.</param>
/// <param name="Start">The subsystem's initial deviations.</param>
internal sealed record Operation(SublevelSet LevelSet, double[] Start);

/// <summary>Draws one subsystem's certified sets over its true region of attraction.</summary>
internal sealed class RegionPlot
{
    private const int Rays = 32;
    private const double FarthestLook = 3.5;
    private const string Simulated = "returns in simulation";
    private const string DesignLevel = "design's level";

    private static readonly ChartSize Size = Chart.Small with { PlotHeight = 210 };
    private static readonly Pen LevelPen = new(Palette.Orange, 1.5, Palette.Dash(1));

    private readonly Subsystem _subsystem;
    private readonly ImmutableArray<double> _centre;
    private readonly Operation? _operation;
    private readonly Basin _basin;
    private readonly List<Layer> _layers;
    private readonly string _title;

    public RegionPlot(
        NetworkModel model,
        Subsystem subsystem,
        NetworkRegions regions,
        Operation? operation,
        CancellationToken cancellation)
    {
        var region = regions.Subsystems[subsystem.Index];
        (_subsystem, _operation) = (subsystem, operation);
        _centre = [.. subsystem.States.Select(state => regions.Equilibrium[state])];
        _title = Typography.Shorten(subsystem.Name) + (region.IsGlobal ? " (globally stable)" : "");

        // The lower degrees are smaller as a rule, so they go on top.
        var label = region.LowerDegrees.IsEmpty ? "certified, V ≤ 1" : $"certified, degree {region.Lyapunov.Degree}";
        _layers =
        [
            new(new SublevelSet(subsystem, region.Lyapunov, 1), Palette.PaleBlue, new Pen(Palette.Blue), label),
            .. region.LowerDegrees.OrderByDescending(function => function.Degree).Select((function, k) => new Layer(
                new SublevelSet(subsystem, function, 1),
                "none",
                new Pen(Palette.Colour(6 + k), 1.3, Palette.Dash(2 + k)),
                $"degree {function.Degree}")),
            .. operation is null ? Array.Empty<Layer>() : [new(operation.LevelSet, "none", LevelPen, DesignLevel)],
        ];
        _basin = new Basin(model, subsystem, Certified, cancellation);
    }

    private SublevelSet Certified => _layers[0].Set;

    private string FileName => Figure.NameOf("region", _subsystem.Index, _subsystem.Name);

    /// <summary>The picture of one or two states, or up to the given number of slices through more.</summary>
    public IEnumerable<Figure> Figures(int slices)
    {
        var count = _subsystem.States.Length;

        // Disjoint pairs come first, so that few slices still show many states.
        var pairs = Enumerable.Range(0, count).SelectMany(y => Enumerable.Range(0, y).Select(x => (X: x, Y: y)))
            .OrderBy(pair => (pair.Y - pair.X, pair.X % 2));
        return count == 1 ? [Interval()] : pairs.Take(slices).Select(pair => Plane(pair.X, pair.Y));
    }

    /// <summary>For one state: the rate against the state, over the intervals.</summary>
    private Figure Interval()
    {
        double End(int sign) => Certified.Reach(0, sign) * (BasinEdge([Certified.Reach(0, sign)]) ?? FarthestLook);
        double Rate(double state)
        {
            var rate = 0.0;
            _basin.Field.Evaluate([state], new Span<double>(ref rate));
            return rate;
        }

        var (low, high) = (End(-1), End(1));
        var (left, right) = (Limit(-1, low), Limit(1, high));
        var across = Enumerable.Range(0, 201).Select(k => double.Lerp(left, right, k / 200.0));
        Point[] curve = [.. across.Select(x => new Point(x + _centre[0], Rate(x)))];
        var (name, origin) = (Typography.Shorten(_subsystem.StateNames[0]), _centre[0]);
        var y = Axis.Around($"rate of {name}", curve.Select(point => point.Y));
        var chart = new Chart(_title, Axis.Linear(name, left + origin, right + origin), y, Size);
        var (from, to) = (Math.Max(low, left) + origin, Math.Min(high, right) + origin);
        chart.Box(new(from, y.Min), new(to, y.Max), Palette.Shade, Pen.None, Simulated);
        foreach (var (k, layer) in _layers.Index())
        {
            var half = (y.Max - y.Min) * 0.12 / (1 + (0.5 * k));
            var (start, end) = (layer.Set.Reach(0, -1) + origin, layer.Set.Reach(0) + origin);
            chart.Box(new(start, -half), new(end, half), layer.Fill, layer.Pen, layer.Label);
        }

        chart.Line([new(left + origin, 0), new(right + origin, 0)], new Pen(Palette.Rule, 1));
        chart.Line(curve, new Pen(Palette.Ink), "rate");
        chart.Dots(_operation is null ? [] : [new(_operation.Start[0] + origin, 0)], Palette.Orange, "start");
        chart.Crosses([new(origin, 0)], Palette.Ink, "equilibrium");
        return chart.ToFigure(FileName);

        double Limit(int sign, double end)
        {
            var drawn = _layers.Max(layer => Math.Abs(layer.Set.Reach(0, sign)));
            return sign * 1.3 * Math.Max(drawn, Math.Min(Math.Abs(end), 2 * Math.Abs(Certified.Reach(0, sign))));
        }
    }

    private Figure Plane(int x, int y)
    {
        var point = new double[_subsystem.States.Length];
        double[] Embed(Point at)
        {
            (point[x], point[y]) = (at.X, at.Y);
            return point;
        }

        var window = Frame(new Point(Certified.Reach(x), Certified.Reach(y)), Embed);
        Point Absolute(Point at) => new(at.X + _centre[x], at.Y + _centre[y]);
        IEnumerable<IEnumerable<Point>> Trace(Func<double[], bool> contains, int cells) =>
            new Contour(at => contains(Embed(at)), window, cells).Loops().Select(loop => loop.Select(Absolute));

        var isSlice = point.Length > 2;
        var chart = new Chart(
            isSlice ? $"{_title}, slice" : _title,
            Axis.Linear(_subsystem.StateNames[x], window.Left + _centre[x], window.Right + _centre[x]),
            Axis.Linear(_subsystem.StateNames[y], window.Bottom + _centre[y], window.Top + _centre[y]),
            Size);
        chart.Area(Trace(at => _basin.Contains(at), 30), Palette.Shade, new Pen(Palette.Muted, 0.8), Simulated);
        foreach (var layer in _layers)
        {
            chart.Area(Trace(at => layer.Set.Contains(at), 70), layer.Fill, layer.Pen, layer.Label);
        }

        Point[] start = _operation is null || isSlice ? [] : [Absolute(new(_operation.Start[x], _operation.Start[y]))];
        chart.Dots(start, Palette.Orange, "start");
        chart.Crosses([Absolute(default)], Palette.Ink, "equilibrium");
        return chart.ToFigure(isSlice ? FormattableString.Invariant($"{FileName}-slice-{x + 1}-{y + 1}") : FileName);
    }

    /// <summary>A window that holds every drawn set, and the true region's boundary where that is near.</summary>
    private Window Frame(Point unit, Func<Point, double[]> embed)
    {
        static Point Times(Point point, double factor) => new(factor * point.X, factor * point.Y);
        List<Point> shown = [];
        for (var ray = 0; ray < Rays; ray++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * ray / Rays);
            var direction = new Point(cos * unit.X, sin * unit.Y);
            var edges = _layers.Select(layer => Times(direction, layer.Set.Radius(embed(direction)))).ToArray();
            shown.AddRange([.. edges, Times(edges[0], BasinEdge([.. embed(edges[0])]) ?? 1.4)]);
        }

        return Window.Around(shown, margin: 0.08);
    }

    /// <summary>The multiple of a point at which the true region ends, if it ends nearby.</summary>
    private double? BasinEdge(double[] point)
    {
        bool Returns(double multiple) => _basin.Contains([.. point.Select(coordinate => multiple * coordinate)]);
        return Returns(FarthestLook) ? null : Contour.Boundary(Returns, 0, FarthestLook, 10);
    }

    private sealed record Layer(SublevelSet Set, string Fill, Pen Pen, string Label);
}
