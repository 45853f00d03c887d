using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting.Html;

/// <summary>Renders results as <c>report.html</c>, which needs no other file, and <c>figures/*.svg</c>.</summary>
internal static class Report
{
    /// <summary>The report of a run: the text of each file by its relative name.</summary>
    public static ImmutableSortedDictionary<string, string> Render(RunResult run, ParallelOptions? parallel = null) =>
        RunReport.Compose(run, parallel ?? new()).ToFiles();

    /// <summary>The report of the search for Lyapunov functions: the text of each file by its relative name.</summary>
    public static ImmutableSortedDictionary<string, string> Render(
        NetworkModel model, NetworkRegions regions, ParallelOptions? parallel = null) =>
        RegionReport.Compose(model, regions, parallel ?? new()).ToFiles();

    /// <summary>The report of a comparison of policies: the text of each file by its relative name.</summary>
    public static ImmutableSortedDictionary<string, string> Render(Comparison comparison) =>
        ComparisonReport.Compose(comparison).ToFiles();
}
