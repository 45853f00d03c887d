using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>
/// The report of the search for Lyapunov functions, and the section on regions in the report of a run.
/// </summary>
internal static class RegionReport
{
    private const int MostPanels = 12;

    public static Page Compose(NetworkModel model, NetworkRegions regions, CancellationToken cancellation)
    {
        var (all, start) = (regions.Subsystems, model.InitialDeviations());
        var page = new Page("Lyapunov functions", model.Name, Verdicts.Of(model, regions))
        {
            Facts =
            [
                ("Subsystems", Integer(all.Length)),
                ("Regions proved", Integer(all.Count(region => region.Failure is null))),
                ("Globally stable", Integer(all.Count(region => region.IsGlobal))),
                ("Highest degree", Integer(all.Max(region => region.Lyapunov.Degree))),
            ],
        };

        double AtStart(int i) => all[i].Lyapunov.Evaluate(state => start[state]);
        int[] order = [.. Enumerable.Range(0, all.Length)];
        order = order.Length <= MostPanels ? order : [.. order.OrderByDescending(i => (all[i].Failure is not null, AtStart(i)))];
        AddRegions(page, model, regions, order, _ => null, cancellation);

        page.Section("Lyapunov functions");
        var ranking = Markup.If(order.Length > MostPanels, $" Those without a region come first, then those with the largest V at the start.");
        page.Add(new Table<int>(order) { IsFailure = i => all[i].Failure is not null }
            .Name($"Subsystem", i => model.SubsystemNames[i])
            .Name($"Region", i => all[i].Failure is not null ? "none proved" : all[i].IsGlobal ? "whole space" : "V ≤ 1")
            .Count($"Degree", i => all[i].Lyapunov.Degree)
            .Number($"V at the start", i => AtStart(i))
            .Column($"V", CellKind.Text, i => Formula(all[i].Lyapunov, model))
            .Render($"Each subsystem's function, in deviations from the equilibrium.{ranking}", "lyapunov.json"));
        return page;
    }

    /// <summary>
    /// Adds a section with the regions of the first few of the subsystems, unless none of them has one.
    /// </summary>
    public static void AddRegions(
        Page page, NetworkModel model, NetworkRegions regions, IEnumerable<int> subsystems,
        Func<Subsystem, Operation?> operationOf, CancellationToken cancellation)
    {
        var shown = subsystems.Where(i => regions.Subsystems[i].Failure is null).Take(MostPanels).Select(i => model.Subsystems[i]).ToArray();
        if (shown.Length == 0)
        {
            return;
        }

        var slices = Math.Min(6, MostPanels / shown.Length);
        var sliced = Markup.If(shown.Any(subsystem => subsystem.States.Length > 2), $" In a slice, the other states start at the equilibrium.");
        var some = Markup.If(shown.Length < model.Subsystems.Length, $" Shown for {shown.Length} of {Integer(model.Subsystems.Length)} subsystems.");
        var designed = Markup.If(operationOf(shown[0]) is not null, $" The design holds the coupled subsystem inside the dashed line.");
        page.Section("Regions of attraction");
        page.Add(
            [.. shown.SelectMany(subsystem => new RegionPlot(model, subsystem, regions, operationOf(subsystem), cancellation).Figures(slices))],
            $"""
            Each subsystem alone and without control. Every start in the blue set is proved to return to the equilibrium. Under it,
            in grey, is the true region as simulation finds it, which is no proof.{designed}{sliced}{some}
            """);
    }
}
