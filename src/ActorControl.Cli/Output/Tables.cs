using System.Globalization;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Grids;
using ActorControl.Models;
using ActorControl.Reporting;
using Spectre.Console;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Cli;

/// <summary>
/// The tables that close a command. They are for reading: numbers are rounded, and long lists are cut.
/// </summary>
internal static class Tables
{
    private const int MostRows = 30;
    private const int WorstRows = 15;
    private const int MostTerms = 6;
    private const int LongestName = 40;
    private const string Nothing = "-";

    /// <summary>The design at time 0, with the columns of Kundu and Anghel's Table 1.</summary>
    public static void ShowDesign(this Terminal terminal, NetworkModel model, NetworkDesign design)
    {
        var rows = design.Subsystems.Index().ToArray();
        var shown = rows.Length <= MostRows ? rows
            : [.. rows.OrderBy(row => row.Item.Failure is null)
                .ThenByDescending(row => (row.Item.Effort, row.Item.Level))
                .Take(WorstRows)];
        terminal.ShowTitle(model, $", policy {design.Policy.Name()}");
        var law = model.IsPlain || model.Equilibrium.All(value => value == 0) ? "law" : "law (Δ: less its equilibrium)";
        string[] comparison = design.Policy == Policy.Joint ? [] : ["level", "row sum", "row * levels"];
        terminal.Draw(Table(["subsystem", .. comparison, "bound", law], 1..^1, shown.Select(row => (string[])
        [
            Name(model, row.Index), .. RowCells(design, row.Item).Take(comparison.Length),
            .. LawCells(model, design, row.Index),
        ])));
        terminal.Say(shown.Length < rows.Length
            ? $"These are the {shown.Length} worst: failures first, then the largest bounds.\n"
            : "");
        if (!model.IsPlain)
        {
            var inputs = shown.SelectMany(row => RangeRow.OfInputs(model.Subsystems[row.Index], design));
            terminal.ShowRanges("input", "offset", inputs);
            var states = shown.SelectMany(row => RangeRow.OfStates(model.Subsystems[row.Index], row.Item));
            terminal.ShowRanges("state", "equilibrium", states);
        }
    }

    public static void ShowRegions(this Terminal terminal, NetworkModel model, NetworkRegions regions)
    {
        var rows = regions.Subsystems.Index().ToArray();
        var shown = rows.Length <= MostRows ? rows : [.. rows.OrderBy(row => row.Item.Failure is null).Take(WorstRows)];
        terminal.ShowTitle(model);
        terminal.Draw(Table(["subsystem", "region", "degree", "V"], 2..3, shown.Select(row => (string[])
        [
            Name(model, row.Index),
            row.Item.Failure is not null ? "none proved" : row.Item.IsGlobal ? "global" : "V <= 1",
            Number(row.Item.Lyapunov.Degree), Rounded(model, row.Item.Lyapunov),
        ])));
        terminal.Say(
            shown.Length < rows.Length ? $"These are the first {shown.Length}, failures before the rest.\n" : "");
    }

    public static void ShowComparison(this Terminal terminal, NetworkModel model, Comparison comparison)
    {
        string[] swept = comparison.SweptQuantity is { } quantity ? [quantity] : [];
        terminal.ShowTitle(model);
        terminal.Draw(Table(
            [
                .. swept, "policy", "certified", "total bound", "peak input", "input energy", "decay rate",
                "rounds", "messages", "solves",
            ],
            (swept.Length + 2)..,
            comparison.Points.SelectMany(point => point.Outcomes.Select(outcome => (string[])
            [
                .. swept.Select(_ => Maybe(point.Value)), outcome.Policy.Name(), outcome.IsCertified ? "yes" : "no",
                Maybe(outcome.TotalEffort), Maybe(outcome.PeakInput), Maybe(outcome.InputEnergy),
                Maybe(outcome.DecayRate),
                $"{outcome.Rounds}", $"{outcome.Messages}", $"{outcome.Solves}",
            ]))));
        if (!comparison.LargestDisturbances.IsEmpty)
        {
            terminal.Say("\nThe largest disturbance, in multiples of the model's own:");
            string[] headers = ["policy", "certified at", "no certificate at"];
            terminal.Draw(Table(headers, 1.., comparison.LargestDisturbances.Select(limit => (string[])
                [limit.Policy.Name(), Maybe(limit.Certified), Maybe(limit.NotCertified)])));
        }

        terminal.Say("");
    }

    public static void ShowClearing(this Terminal terminal, ClearingResult result)
    {
        var (grid, shown) =
            (result.Grid, result.Faults.Length <= MostRows ? result.Faults : result.Faults[..WorstRows]);
        var trip = grid.Options.Trip is { } branch ? $", {branch} tripped" : "";
        terminal.Say(
            $"{grid.Case.Name}: {Count(grid.Machines.Length, "machine")}, {grid.Options.ModelName} model{trip}\n");
        string[] headers = ["fault at bus", "simulated (s)", "proved (s)", "share"];
        terminal.Draw(Table(headers, .., shown.Select(fault => (string[])
        [
            $"{fault.Bus.Number}", ClearingVerdict.Seconds(fault.Simulated),
            ClearingVerdict.Seconds(fault.Proof) ?? Nothing, ClearingVerdict.Share(fault) ?? Nothing,
        ])));
        terminal.Say(shown.Length < result.Faults.Length ? $"These are the {shown.Length} worst.\n" : "");
    }

    private static void ShowTitle(this Terminal terminal, NetworkModel model, string more = "") =>
        terminal.Say($"{Terminal.Safe(model.Name)}: {Count(model.Subsystems.Length, "subsystem")}{more}\n");

    private static void ShowRanges(this Terminal terminal, string kind, string rest, IEnumerable<RangeRow> rows)
    {
        if (rows.ToArray() is { Length: > 0 } all)
        {
            var cells = all.Take(2 * MostRows)
                .Select(row => new[] { row.Name, Number(row.Rest), row.Proved ?? Nothing, row.Limit ?? Nothing });
            terminal.Draw(Table([kind, rest, "proved range", "limit"], 1..2, cells));
            terminal.Say(all.Length > 2 * MostRows ? $"... and {all.Length - (2 * MostRows)} more.\n" : "");
        }
    }

    private static string[] RowCells(NetworkDesign design, SubsystemDesign entry) => entry.Row.IsEmpty
        ? [Number(entry.Level), Nothing, Nothing]
        :
        [
            Number(entry.Level),
            Number(entry.Row.Sum(cell => cell.Value)),
            Number(entry.Row.Sum(cell => cell.Value * design.Subsystems[cell.Subsystem].Level)),
        ];

    private static string[] LawCells(NetworkModel model, NetworkDesign design, int subsystem)
    {
        string Law(ControlLaw law)
        {
            var input = model.Subsystems[subsystem].InputOf(law.State);
            return $"{Label(input)} = {Rounded(model, law.Law + input.Offset)}";
        }

        var entry = design.Subsystems[subsystem];
        return design.HasDesign(subsystem)
            ? [Number(entry.Effort), entry.Control.IsEmpty ? Nothing : string.Join("; ", entry.Control.Select(Law))]
            : [Nothing, "no design found"];
    }

    private static Table Table(string[] headers, Range numeric, IEnumerable<string[]> rows)
    {
        var (first, count) = numeric.GetOffsetAndLength(headers.Length);
        var table = new Table().Border(TableBorder.None);
        foreach (var (k, header) in headers.Index())
        {
            var title = new Text(Terminal.Safe(header), new Style(decoration: Decoration.Bold));
            var column = new TableColumn(title).PadRight(2);
            table.AddColumn(k >= first && k < first + count ? column.RightAligned() : column);
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Terminal.Safe(cell))));
        }

        return table;
    }

    private static string Rounded(NetworkModel model, Polynomial<double> polynomial)
    {
        var text = Polynomial<double>.Sum(polynomial.Terms.Take(MostTerms))
            .Map(term => double.Parse(Number(term.Coefficient), CultureInfo.InvariantCulture))
            .Format(state => Deviation(model, state));
        return polynomial.Terms.Length > MostTerms ? $"{text} + ... ({polynomial.Terms.Length} terms)" : text;
    }

    private static string Name(NetworkModel model, int subsystem) =>
        model.SubsystemNames[subsystem] is { Length: > LongestName } name
            ? name[..LongestName] + "..."
            : model.SubsystemNames[subsystem];

    private static string Maybe(double? value) => value is { } number ? Number(number) : Nothing;
}
