using ActorControl.Models;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>The report of a comparison of policies.</summary>
internal static class ComparisonReport
{
    private static readonly Measure[] Measures =
    [
        new("total-bound", "Total control bound", "sum of the bounds on |u|", outcome => outcome.TotalEffort),
        new("peak-input", "Peak input", "largest |u| in simulation", outcome => outcome.PeakInput),
        new("input-energy", "Input energy", "∫ Σ u² dt in simulation", outcome => outcome.InputEnergy),
        new("decay-rate", "Decay rate", "proven rate", outcome => outcome.DecayRate),
    ];

    public static Page Compose(Comparison comparison)
    {
        var verdict = Verdicts.Of(comparison);
        var page = new Page("Comparison of policies", comparison.ModelName, verdict) { Facts = Facts(comparison) };
        page.Section("Side by side");
        AddTable(page, comparison);
        if (comparison.Points is [var only])
        {
            page.Add(
                [.. Measures.Select(measure => Bars(measure, only))],
                $"The bound and the rate are proved; the peak and the energy are from one simulation.");
        }
        else
        {
            page.Section("The sweep");
            page.Add([.. Measures.Select(measure => Sweep(measure, comparison))], $"""
                Each policy over the sweep. The bound and the rate are proved; the peak and the energy are from one
                simulation. A cross marks a value at which the policy of that colour was not certified.
                """);
        }

        AddLimits(page, comparison.LargestDisturbances);
        AddRounds(page, comparison);
        return page;
    }

    private static (string, string)[] Facts(Comparison comparison) => comparison.Points is [var only]
        ? [.. only.Outcomes.Select(outcome => (
            $"Total bound, {outcome.Policy.Name()}",
            outcome.IsCertified ? Numeral(outcome.TotalEffort) : "not certified"))]
        : [.. ByPolicy(comparison).Select(runs => (
            $"Certified by {runs.Key.Name()}",
            $"{runs.Count(run => run.Outcome.IsCertified)} of {runs.Count()}"))];

    private static IEnumerable<Run> Runs(Comparison comparison) =>
        comparison.Points.SelectMany(point => point.Outcomes.Select(outcome => new Run(point.Value, outcome)));

    private static IEnumerable<IGrouping<Policy, Run>> ByPolicy(Comparison comparison) =>
        Runs(comparison).GroupBy(run => run.Outcome.Policy);

    private static void AddTable(Page page, Comparison comparison)
    {
        Table<Run> Start(Run[] runs)
        {
            var table = new Table<Run>(runs) { IsFailure = run => !run.Outcome.IsCertified };
            var start = comparison.SweptQuantity is { } swept
                ? table.Number($"{Shorten(swept, 30)}", run => run.Value)
                : table;
            return start.Name($"Policy", run => run.Outcome.Policy.Name());
        }

        var table = Start([.. Runs(comparison)]).Name($"Certified", run => run.Outcome.IsCertified ? "yes" : "no");
        foreach (var measure in Measures)
        {
            table.Number($"{measure.Title}", run => measure.Of(run.Outcome));
        }

        page.Add(table
            .Count($"Rounds", run => run.Outcome.Rounds)
            .Count($"Messages", run => run.Outcome.Messages)
            .Count($"Solves", run => run.Outcome.Solves)
            .Render($"What each policy achieved, and what that cost.", "the CSV file"));
        if (Runs(comparison).Where(run => !run.Outcome.IsCertified).ToArray() is { Length: > 0 } failed)
        {
            var reasons = Start(failed).Text($"First reason", run => run.Outcome.Reason ?? None);
            page.Add(reasons.Render($"Why these were not certified.", "the CSV file"));
        }
    }

    private static Figure Bars(Measure measure, SweepPoint point)
    {
        Bar BarOf(PolicyOutcome outcome) =>
            new(outcome.Policy.Name(), measure.IfCertified(outcome), RoundsPlot.PenOf(outcome.Policy).Colour);

        Bar[] bars = [.. point.Outcomes.Select(BarOf)];
        return BarPlot.Draw(measure.Name, measure.Title, measure.Quantity, bars, "not certified", Chart.Large.Width);
    }

    private static Figure Sweep(Measure measure, Comparison comparison)
    {
        static bool SpansDecades(double[] values) =>
            values.Length > 0 && values.Min() > 0 && values.Max() >= 100 * values.Min();

        double[] swept = [.. comparison.Points.Select(point => point.Value ?? 0)];
        double[] values = [.. Runs(comparison).Select(run => measure.IfCertified(run.Outcome)).OfType<double>()];
        var quantity = comparison.SweptQuantity is "disturbance"
            ? "disturbance, in multiples of the model's"
            : comparison.SweptQuantity ?? "";
        var x = SpansDecades(swept) ? Axis.Logarithmic(quantity, swept) : Axis.Around(quantity, swept);
        var y = SpansDecades(values)
            ? Axis.Logarithmic(measure.Quantity, values)
            : Axis.Around(measure.Quantity, [0, .. values]);
        var chart = new Chart(measure.Title, x, y, Chart.Large with { PlotHeight = 180 });
        foreach (var (place, runs) in ByPolicy(comparison).Index())
        {
            var pen = RoundsPlot.PenOf(runs.Key);
            var unordered = runs.Select(run =>
                new Point(run.Value ?? 0, measure.IfCertified(run.Outcome) ?? double.NaN));
            Point[] points = [.. unordered.OrderBy(point => point.X)];
            chart.Line(points, pen, runs.Key.Name());

            // Policies often agree, so each later one has smaller dots that leave the earlier ones visible.
            chart.Dots(points, pen.Colour, radius: 4.6 - (1.1 * place));
            var failed = runs.Where(run => !run.Outcome.IsCertified);
            chart.Crosses(failed.Select(run => new Point(run.Value ?? 0, y.At(0.95 - (0.06 * place)))), pen.Colour);
        }

        return chart.ToFigure($"sweep-{measure.Name}");
    }

    private static void AddLimits(Page page, ImmutableArray<DisturbanceLimit> limits)
    {
        if (limits.IsEmpty)
        {
            return;
        }

        Bar[] bars = [.. limits.Select(limit => new Bar(
            limit.Policy.Name(),
            limit.Certified,
            RoundsPlot.PenOf(limit.Policy).Colour,
            limit.NotCertified is null ? "≥ " : ""))];
        page.Section("The largest disturbance");
        var (title, quantity) = ("Largest disturbance certified", "multiple of the initial deviation");
        page.Add([BarPlot.Draw("largest-disturbance", title, quantity, bars, "none", Chart.Large.Width)], $"""
            The largest multiple of the model's initial deviation that each policy certified.
            With ≥, the search reached its cap.
            """);
    }

    private static void AddRounds(Page page, Comparison comparison)
    {
        static int Rounds(PolicyOutcome outcome) => outcome.EffortByRound.Count(double.IsFinite);
        static ImmutableArray<double> Efforts(PolicyOutcome outcome) =>
            outcome.EffortByRound.IsEmpty ? [outcome.TotalEffort ?? double.NaN] : outcome.EffortByRound;

        var longest = comparison.Points.MaxBy(point => point.Outcomes.Max(Rounds))!;
        var figures = RoundsPlot.Draw([.. longest.Outcomes.Select(outcome => (outcome.Policy, Efforts(outcome)))]);
        if (figures.Length > 0)
        {
            var point = $"{comparison.SweptQuantity} = {Numeral(longest.Value)}";
            var where = Markup.If(longest.Value is not null, $" Shown for the longest negotiation, at {point}.");
            page.Section("The negotiation");
            page.Add(
                figures,
                $"The least total bound found after each round, beside the policies that take one round.{where}");
        }
    }

    private sealed record Run(double? Value, PolicyOutcome Outcome);

    private sealed record Measure(string Name, string Title, string Quantity, Func<PolicyOutcome, double?> Of)
    {
        public double? IfCertified(PolicyOutcome outcome) => outcome.IsCertified ? Of(outcome) : null;
    }
}
