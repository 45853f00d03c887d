using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>
/// The regions of the first few of some subsystems. Each plot simulates a thousand starts, so they are drawn apart from
/// the page, on any thread.
/// </summary>
internal sealed class RegionSection
{
    public const int MostPanels = 12;

    private const int MostSlices = 6;

    private readonly Subsystem[] _shown;
    private readonly Figure[][] _figures;
    private readonly int _size;
    private readonly bool _hasDesign;

    public RegionSection(
        NetworkModel model,
        NetworkRegions regions,
        IEnumerable<int> subsystems,
        Func<Subsystem, Operation?> operationOf,
        CancellationToken cancellation)
    {
        var proved = subsystems.Where(i => regions.Subsystems[i].Failure is null);
        _shown = [.. proved.Take(MostPanels).Select(i => model.Subsystems[i])];
        (_figures, _size) = (new Figure[_shown.Length][], model.Subsystems.Length);
        _hasDesign = _shown is [var first, ..] && operationOf(first) is not null;
        Drawings = _shown.Select(Action (subsystem, k) => () =>
        {
            var plot = new RegionPlot(model, subsystem, regions, operationOf(subsystem), cancellation);
            _figures[k] = [.. plot.Figures(Math.Min(MostSlices, MostPanels / _shown.Length))];
        });
    }

    /// <summary>The work that must be done before <see cref="AddTo"/>, in any order.</summary>
    public IEnumerable<Action> Drawings { get; }

    /// <summary>Adds the section, unless none of the subsystems has a region.</summary>
    public void AddTo(Page page)
    {
        if (_shown.Length == 0)
        {
            return;
        }

        var hasSlices = _shown.Any(subsystem => subsystem.States.Length > 2);
        var sliced = Markup.If(hasSlices, $" In a slice, the other states start at the equilibrium.");
        var some = Markup.If(_shown.Length < _size, $" Shown for {_shown.Length} of {Integer(_size)} subsystems.");
        var designed = Markup.If(_hasDesign, $" The design holds the coupled subsystem inside the dashed line.");
        page.Section("Regions of attraction");
        page.Add([.. _figures.SelectMany(figures => figures)], $"""
            Each subsystem alone and without control. Every start in the blue set is proved to return to the
            equilibrium. Under it, in grey, is the true region as simulation finds it,
            which is no proof.{designed}{sliced}{some}
            """);
    }
}
