using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>The report of the search for Lyapunov functions.</summary>
internal static class RegionReport
{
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
        order = order.Length <= RegionSection.MostPanels
            ? order
            : [.. order.OrderByDescending(i => (all[i].Failure is not null, AtStart(i)))];
        var section = new RegionSection(model, regions, order, _ => null, parallel.CancellationToken);
        Parallel.Invoke(parallel, [.. section.Drawings]);
        section.AddTo(page);

        page.Section("Lyapunov functions");
        var ranking = Markup.If(
            order.Length > RegionSection.MostPanels,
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
}
