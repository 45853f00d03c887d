using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>The design at time 0: the table of laws, the comparison matrix and how the effort is spread.</summary>
internal static class DesignSection
{
    public static void AddTo(Page page, RunView view)
    {
        if (view.IsJoint)
        {
            JointSection.AddDesign(page, view);
            return;
        }

        var entries = view.Entries;
        var isLong = entries.Length > Table<int>.MostRows;
        var ranking = Markup.If(
            isLong, $" The worst come first: failures, the first to escape without control, then the largest bounds.");
        var unreleased = Markup.If(
            view.Run.Design.Decay is null,
            $" The design is incomplete, so none of these laws is certified or was applied.");
        double? Sum(int i, Func<RowEntry, double> term) => entries[i].Row.IsEmpty ? null : entries[i].Row.Sum(term);

        page.Section("The design");
        double Weighted(RowEntry entry) => entry.Value * entries[entry.Subsystem].Level;
        var order = isLong ? view.Ranking : [.. view.Ranking.Order()];
        page.Add(new Table<int>(order) { IsFailure = i => entries[i].Failure is not null }
            .Name($"Subsystem", view.NameOf)
            .Number($"Level γ<sub>i</sub>", i => entries[i].Level)
            .Number($"Σ<sub>j</sub> a<sub>ij</sub>", i => Sum(i, entry => entry.Value))
            .Number($"Σ<sub>j</sub> a<sub>ij</sub> γ<sub>j</sub>", i => Sum(i, Weighted))
            .Number($"Bound on |u|", i => entries[i].Failure is null ? entries[i].Effort : null)
            .Column($"Control law", CellKind.Text, i => Laws(view.Model, i, entries[i]))
            .Render($"""
                The laws at time 0, with each state as its deviation from the equilibrium. Each V<sub>i</sub> obeys
                dV<sub>i</sub>/dt ≤ Σ<sub>j</sub> a<sub>ij</sub> V<sub>j</sub>, and cannot cross its level where
                Σ<sub>j</sub> a<sub>ij</sub> γ<sub>j</sub> ≤ 0.{unreleased}{ranking}
                """, "result.json"));

        var shown = view.Neighbourhood(MatrixPlot.MostRows, centres: 1);
        var some = Markup.If(
            shown.Length < entries.Length, $" Shown for the worst subsystem and the {shown.Length - 1} nearest to it.");
        page.Add([MatrixPlot.Draw(view, shown), EffortBars(view)], $"""
            In the comparison matrix A, row i holds subsystem i's own decay on the diagonal, and beside it how strongly
            each neighbour can drive it.{some} The bars show which subsystems bear the control effort.
            """);
        var rounds = RoundsPlot.Draw([(view.Run.Design.Policy, view.Run.EffortByRound)]);
        page.Add(rounds, $"The least total bound found after each round of the negotiation.");
    }

    /// <summary>A subsystem's laws, one a line, or why it has none.</summary>
    public static Markup Laws(NetworkModel model, int subsystem, SubsystemDesign entry) =>
        Reasons.Of(entry.Failure) is { } reason
            ? $"{Shorten(Wording.Sentence($"None found ({reason.TrimEnd('.')})"), 2000)}"
        : entry.Control.IsEmpty ? Markup.Of($"""<span class="none">none needed</span>""")
        : Markup.Each(
            entry.Control.Take(Wording.MostNamed),
            law => Law(model, model.Subsystems[subsystem].InputOf(law.State), law));

    private static Markup Law(NetworkModel model, Input input, ControlLaw law)
    {
        var name = input.IsNamed
            ? Markup.Of($"<var>{Shorten(input.Name)}</var>")
            : Markup.Of($"u<sub>{Shorten(input.Name)}</sub>");
        return $"<div>{name} = {Formula(law.Law + input.Offset, model)}</div>";
    }

    public static Figure EffortBars(RunView view)
    {
        const int MostBars = 14;
        var entries = view.Entries;
        var shown = entries.Length <= MostBars
            ? view.Ranking.Order()
            : view.Ranking.OrderByDescending(i => (entries[i].Failure is not null, entries[i].Effort)).Take(MostBars);
        double? EffortOf(int i) => entries[i].Failure is null ? entries[i].Effort : null;
        Bar[] bars = [.. shown.Select(i => new Bar(view.NameOf(i), EffortOf(i), Palette.Blue))];
        var title = bars.Length < entries.Length
            ? $"The largest of {Integer(entries.Length)} control bounds"
            : "Control bounds";
        return BarPlot.Draw("control-bounds", title, "bound on |u|", bars, "no design", Chart.Large.Width);
    }
}
