namespace ActorControl.Reporting.Html;

/// <summary>Where each input and each state is proved to stay, in the model's own units.</summary>
internal static class RangeSection
{
    public static void AddTo(Page page, RunView view)
    {
        if (view.Model.IsPlain && !view.IsJoint)
        {
            return;
        }

        IEnumerable<int> order = view.IsSummary ? view.Ranking : view.Featured;
        RangeRow[] inputs = [.. order.SelectMany(i => RangeRow.OfInputs(view.Model.Subsystems[i], view.Run.Design))];
        RangeRow[] states = [.. order.SelectMany(i => RangeRow.OfStates(view.Model.Subsystems[i], view.Entries[i]))];
        var holds = view.Run.Design.Decay is null ? " The design is incomplete, so none of these ranges is certified."
            : view.Run.Design.Redesigns.IsEmpty ? "" : " These ranges hold until the first redesign.";

        page.Section("Ranges and limits");
        if (inputs.Length > 0)
        {
            var table = TableOf(inputs, $"Input", $"Offset");
            page.Add(table.Render($"Each input is its offset plus its law.{holds}", "result.json"));
        }

        page.Add(TableOf(states, $"State", $"Equilibrium")
            .Render($"The proved set lies inside the states' ranges.{holds}", "result.json"));
    }

    private static Table<RangeRow> TableOf(RangeRow[] rows, Markup kind, Markup rest) => new Table<RangeRow>(rows)
        .Name(kind, row => row.Name)
        .Number(rest, row => row.Rest)
        .Text($"Proved range", row => Typeset(row.Proved))
        .Text($"Limit", row => Typeset(row.Limit));

    private static string Typeset(string? range) => range?.Replace('-', '−') ?? Typography.None;
}
