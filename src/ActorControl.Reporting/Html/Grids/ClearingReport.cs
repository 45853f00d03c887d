using ActorControl.Grids;
using ActorControl.Reporting.Files;

namespace ActorControl.Reporting.Html;

/// <summary>The report of a grid's clearing times.</summary>
internal static class ClearingReport
{
    private const int MostBars = 15;

    public static Page Compose(ClearingResult result)
    {
        var (grid, verdict) = (result.Grid, ClearingVerdict.Of(result));
        var statements = verdict.Statements
            .Concat(Statements.Say(StatementKind.Warning, grid.Warning is null ? [] : [grid.Warning]))
            .OrderBy(statement => statement.Kind);
        var page = new Page("critical clearing times", grid.Case.Name, verdict with { Statements = [.. statements] })
        {
            Facts =
            [
                ("Model", grid.Options.ModelName),
                ("Buses", Typography.Integer(grid.Case.Buses.Count(bus => !bus.IsStarPoint))),
                ("Machines", Typography.Integer(grid.Machines.Length)),
                ("Damping", $"{Typography.Numeral(grid.Options.Damping)} /s"),
                ("Tripped", grid.Options.Trip?.ToString() ?? "nothing"),
            ],
        };
        page.Section("Faults");
        page.Add(
            [Bars(result.Faults)], $"The shortest critical clearing times. A shorter bar needs faster protection.");
        page.Add(Ranking(result.Faults));

        page.Section("The grid");
        var graph = new GridGraph(result);
        page.Add([graph.Draw()], $"Buses, laid out by their connections. {graph.Remark} {grid.FlowSummary}");

        page.Section("Swing curves");
        foreach (var fault in result.Faults.Where(fault => !fault.Swings.IsEmpty))
        {
            page.Add(SwingPlot.Draw(grid, fault), $"""
                A fault at bus {$"{fault.Bus.Number}"}: the angles of the machines that swing most, measured from
                machine {grid.Machines[grid.Reference].Name}. A curve ends when a pole has slipped.
                """);
        }

        return page;
    }

    private static Markup Ranking(ImmutableArray<FaultResult> faults) =>
        new Table<(int Index, FaultResult Item)>([.. faults.Index()])
            .Count($"Rank", row => row.Index + 1)
            .Name($"Bus", row => $"{row.Item.Bus.Number} {row.Item.Bus.Name}")
            .Column($"Simulated (s)", CellKind.Number, row => $"{ClearingVerdict.Seconds(row.Item.Simulated)}")
            .Column($"Proved (s)", CellKind.Number, row =>
                $"{ClearingVerdict.Seconds(row.Item.Proof) ?? Typography.None}")
            .Column($"Share proved", CellKind.Number, row => $"{ClearingVerdict.Share(row.Item) ?? Typography.None}")
            .Render($"Bolted three-phase faults, the worst first.", ClearingFiles.Times);

    private static Figure Bars(ImmutableArray<FaultResult> all)
    {
        var faults = all.Take(MostBars).ToArray();
        var chart = new Chart(
            "Critical clearing time",
            Axis.Around("time (s)", [0, .. faults.Select(fault => fault.Simulated.Stable)]),
            Axis.Rows([.. faults.Select(fault => $"bus {fault.Bus.Number}")]),
            new ChartSize(Chart.Large.Width, (22 * faults.Length) + 12));
        foreach (var (row, fault) in faults.Index())
        {
            chart.Box(
                new(0, row - 0.36), new(fault.Simulated.Stable, row + 0.36), Palette.PaleBlue, Pen.None, "simulated");
            if (fault.Proof is { } proof)
            {
                chart.Box(new(0, row - 0.2), new(proof.Seconds, row + 0.2), Palette.Blue, Pen.None, "proved");
            }
        }

        return chart.ToFigure("clearing-times");
    }
}
