using ActorControl.Certificates;

namespace ActorControl.Reporting.Html;

/// <summary>The redesigns: when they happened, whom they touched and what they changed.</summary>
internal static class RedesignSection
{
    private const int MostLanes = 20;

    public static void AddTo(Page page, RunView view)
    {
        var redesigns = view.Run.Design.Redesigns;
        if (redesigns.IsEmpty)
        {
            return;
        }

        Change[] changes = [.. redesigns.SelectMany(redesign =>
            redesign.Subsystems.Select(entry => new Change(redesign, entry.Key, entry.Value)))];
        var touched = changes.Select(change => change.Subsystem).ToHashSet();
        int[] lanes = [.. view.Ranking.Where(touched.Contains).Take(MostLanes).Order()];
        var total = Typography.Integer(touched.Count);
        var some = Markup.If(lanes.Length < touched.Count, $" Shown for the worst {lanes.Length} of {total}.");
        var cause = view.IsJoint ? "A jump out of the proved set" : "A subsystem that finds its level exceeded";
        page.Section("Redesigns");
        page.Add([Timeline(view, changes, lanes)], $"""
            {cause} starts a redesign, and simulated time waits for it. In all,
            {Wording.Count(redesigns.Length, "redesign")} touched {Typography.Integer(touched.Count)} of
            {Wording.Count(view.Entries.Length, "subsystem")}.{some}
            """);

        Change[] rows = changes.Length > Table<Change>.MostRows
            ? [.. changes.OrderBy(change => change.Entry.Failure is null)]
            : changes;
        page.Add(new Table<Change>(rows) { IsFailure = change => change.Entry.Failure is not null }
            .Number($"Time", change => change.Redesign.Time)
            .Name($"Subsystem", change => view.NameOf(change.Subsystem))
            .Number($"Level", change => change.Redesign.Joint?.Level ?? change.Entry.Level)
            .Number($"Bound on |u|", change => change.Entry.Failure is null ? change.Entry.Effort : null)
            .Number($"Decay rate", change => change.Redesign.Decay?.Rate)
            .Column($"Control law", CellKind.Text, change => change is { Redesign.Decay: null, Entry.Failure: null }
                ? Markup.Of($"""<span class="none">not applied</span>""")
                : DesignSection.Laws(view.Model, change.Subsystem, change.Entry))
            .Render(
                $"What each redesign changed. The decay rate is that of the whole network from then on.",
                "result.json"));
    }

    private static Figure Timeline(RunView view, Change[] changes, int[] lanes)
    {
        // Redesigns come in bursts, so the axis covers only the time in which they happened.
        var x = Axis.Around("time t", changes.Select(change => change.Redesign.Time));
        var size = Chart.Large with { PlotHeight = (20 * lanes.Length) + 10 };
        var chart = new Chart("Redesigns", x, Axis.Rows([.. lanes.Select(view.NameOf)]), size);
        IEnumerable<Point> Marks(Func<Change, bool> test) => changes.Where(test)
            .Select(change => new Point(change.Redesign.Time, Array.BinarySearch(lanes, change.Subsystem)))
            .Where(point => point.Y >= 0);

        var hits = view.Model.Disturbances.Select(disturbance => disturbance.Time);
        chart.Rules(hits, new Pen(Palette.Muted, 1, Palette.Dash(2)), "disturbance");
        chart.Dots(Marks(change => change.Redesign.Decay is not null), Palette.Blue, "new design", radius: 4.5);
        var unapplied = Marks(change => change is { Redesign.Decay: null, Entry.Failure: null });
        chart.Dots(unapplied, Palette.Rule, "not applied", radius: 4.5);
        chart.Crosses(Marks(change => change.Entry.Failure is not null), Palette.Red, "no design found");
        return chart.ToFigure("redesigns");
    }

    private sealed record Change(Redesign Redesign, int Subsystem, SubsystemDesign Entry);
}
