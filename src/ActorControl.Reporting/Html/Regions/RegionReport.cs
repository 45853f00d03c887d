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

    public static Page Compose(NetworkModel model, NetworkRegions regions, ParallelOptions parallel)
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
        order = order.Length <= MostPanels
            ? order
            : [.. order.OrderByDescending(i => (all[i].Failure is not null, AtStart(i)))];
        AddRegions(page, model, regions, order, _ => null, parallel);

        page.Section("Lyapunov functions");
        var ranking = Markup.If(
            order.Length > MostPanels,
            $" Those without a region come first, then those with the largest V at the start.");
        page.Add(new Table<int>(order) { IsFailure = i => all[i].Failure is not null }
            .Name($"Subsystem", i => model.SubsystemNames[i])
            .Name($"Region", i => all[i] switch
            {
                { Failure: not null } => "none proved",
                { IsGlobal: true } => "whole space",
                _ => "V ≤ 1",
            })
            .Count($"Degree", i => all[i].Lyapunov.Degree)
            .Number($"V at the start", i => AtStart(i))
            .Column($"V", CellKind.Text, i => Formula(all[i].Lyapunov, model))
            .Render($"Each subsystem's function, in deviations from the equilibrium.{ranking}", "lyapunov.json"));
        return page;
    }

    /// <summary>
    /// Adds a section with the regions of the first few of the subsystems, unless none of them has one. Each plot
    /// simulates about a thousand starts, so they are drawn on all threads, beside any sections that come before.
    /// </summary>
    public static void AddRegions(
        Page page, NetworkModel model, NetworkRegions regions, IEnumerable<int> subsystems,
        Func<Subsystem, Operation?> operationOf, ParallelOptions parallel, Action? addEarlierSections = null)
    {
        var proved = subsystems.Where(i => regions.Subsystems[i].Failure is null);
        var shown = proved.Take(MostPanels).Select(i => model.Subsystems[i]).ToArray();
        Figure[] Draw(int task)
        {
            if (task == 0)
            {
                addEarlierSections?.Invoke();
                return [];
            }

            var subsystem = shown[task - 1];
            var plot = new RegionPlot(model, subsystem, regions, operationOf(subsystem), parallel.CancellationToken);
            return [.. plot.Figures(slices: Math.Min(6, MostPanels / shown.Length))];
        }

        var figures = InParallel.Map(1 + shown.Length, parallel, Draw);
        if (shown.Length == 0)
        {
            return;
        }

        var hasSlices = shown.Any(subsystem => subsystem.States.Length > 2);
        var sliced = Markup.If(hasSlices, $" In a slice, the other states start at the equilibrium.");
        var size = model.Subsystems.Length;
        var some = Markup.If(shown.Length < size, $" Shown for {shown.Length} of {Integer(size)} subsystems.");
        var hasDesign = operationOf(shown[0]) is not null;
        var designed = Markup.If(hasDesign, $" The design holds the coupled subsystem inside the dashed line.");
        page.Section("Regions of attraction");
        page.Add([.. figures.SelectMany(panels => panels)], $"""
            Each subsystem alone and without control. Every start in the blue set is proved to return to the
            equilibrium. Under it, in grey, is the true region as simulation finds it,
            which is no proof.{designed}{sliced}{some}
            """);
    }
}
