using ActorControl.Grids;

namespace ActorControl.Reporting.Html;

/// <summary>The grid as a graph, in which a faulted bus is coloured by its critical clearing time.</summary>
internal sealed class GridGraph
{
    /// <summary>The layout's work is quadratic, and more would not be legible.</summary>
    private const int MostBuses = 250;

    /// <summary>Up to so many buses all have their numbers. In a larger grid, only the worst few have.</summary>
    private const int MostLabelled = 45, WorstLabelled = 5;

    private const double Margin = 26, Top = 48, Height = 330;

    /// <summary>Each band's end as a multiple of the shortest time, and its colour.</summary>
    private static readonly (double End, string Colour)[] Bands =
        [(1.25, Palette.Red), (2, Palette.Colour(4)), (double.PositiveInfinity, Palette.Blue)];

    private readonly ClearingResult _result;
    private readonly Dictionary<int, Point> _at;
    private readonly Dictionary<int, (int Rank, FaultResult Fault)> _faults;

    public GridGraph(ClearingResult result)
    {
        _result = result;
        _faults = result.Faults.Index().ToDictionary(fault => fault.Item.Bus.Number);
        var shown = Nearest(Case.Find(result.Faults[0].Bus.Number)!.Value);
        var links = Case.Branches.Select(branch => (From: shown.IndexOf(branch.From), To: shown.IndexOf(branch.To)));
        var places = GraphLayout.Place(shown.Count, links.Where(link => link.From >= 0 && link.To >= 0))
            .Select(at => new Point(double.Lerp(Margin, Chart.Large.Width - Margin, at.X), Top + (Height * at.Y)));
        _at = shown.Zip(places).ToDictionary();
    }

    public string Remark =>
        _at.Count < Case.Buses.Length ? $"These are the {_at.Count} nearest to the worst fault." : "";

    private GridCase Case => _result.Grid.Case;

    private double Radius => _at.Count <= MostLabelled ? 5 : 3;

    public Figure Draw()
    {
        var legend = new Legend(14, Top + Height + 16, Chart.Large.Width - 4);
        var (line, open) = (new Pen(Palette.Rule, 1), new Pen(Palette.Red, 2, Palette.Dash(1)));
        var kept = _result.Grid.Options.Trip?.Open(Case) ?? Case.Branches;
        foreach (var band in _result.Faults.GroupBy(ColourOf))
        {
            var (least, most) =
                (Wording.Number(band.First().Simulated.Stable), Wording.Number(band.Last().Simulated.Stable));
            legend.Add(least == most ? $"fault: {least} s" : $"{least} to {most} s", at => Disc(at, band.Key));
        }

        legend.Add("machine", Ring);
        legend.AddLine(kept.Length < Case.Branches.Length ? "tripped" : null, open);
        var machines = _result.Grid.Machines.Select(machine => machine.Bus).Distinct().Where(_at.ContainsKey);
        return new Figure("grid", "The grid", Chart.Large.Width, legend.Bottom, $"""
            {Lettering.Title(14, "Simulated clearing time by bus", 400)}
            {line.Draw(Path(kept))}{open.Draw(Path(Case.Branches.Except(kept)))}
            {machines.Select(bus => Ring(_at[bus]))}
            {_at.Where(bus => !Case.Buses[bus.Key].IsStarPoint).Select(bus => Node(Case.Buses[bus.Key], bus.Value))}
            {legend.Body}
            """);
    }

    private List<int> Nearest(int start)
    {
        var reversed = Case.Branches.Select(branch => branch with { From = branch.To, To = branch.From });
        var neighbours = Case.Branches.Concat(reversed).ToLookup(branch => branch.From, branch => branch.To);
        List<int> reached = [start];
        for (var k = 0; k < reached.Count; k++)
        {
            reached.AddRange([.. neighbours[reached[k]].Except(reached).Take(MostBuses - reached.Count)]);
        }

        return reached;
    }

    private string ColourOf(FaultResult fault) =>
        Bands.First(band => !(fault.Simulated.Stable > band.End * _result.Faults[0].Simulated.Stable)).Colour;

    private Markup Path(IEnumerable<Branch> branches) => Markup.Each(
        branches.Where(branch => _at.ContainsKey(branch.From) && _at.ContainsKey(branch.To)),
        branch => $"M{_at[branch.From].X} {_at[branch.From].Y} {_at[branch.To].X} {_at[branch.To].Y}");

    private Markup Disc(Point at, string colour) =>
        $"""<circle cx="{at.X}" cy="{at.Y}" r="{Radius}" fill="{colour}"/>""";

    private Markup Ring(Point at) =>
        $"""<circle cx="{at.X}" cy="{at.Y}" r="{1.6 * Radius}" fill="#fff" stroke="{Palette.Ink}"/>""";

    private Markup Node(Bus bus, Point at)
    {
        var isFaulted = _faults.TryGetValue(bus.Number, out var entry);
        var title = $"Bus {bus.Number} {Typography.Shorten(bus.Name, 40)}".TrimEnd()
            + (isFaulted ? $": {ClearingVerdict.Seconds(entry.Fault.Simulated)} s" : "");
        var label = Markup.If(_at.Count <= MostLabelled || (isFaulted && entry.Rank < WorstLabelled), $"""
            <text x="{at.X}" y="{at.Y - (1.6 * Radius) - 3}" text-anchor="middle" font-size="11"
             stroke="#fff" stroke-width="3" paint-order="stroke">{$"{bus.Number}"}</text>
            """);
        return $"<g><title>{title}</title>{Disc(at, isFaulted ? ColourOf(entry.Fault) : Palette.Rule)}{label}</g>\n";
    }
}
