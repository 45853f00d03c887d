using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting.Files;

/// <summary>The data files that each kind of result consists of.</summary>
internal static class ResultFiles
{
    public static string[] DesignNames => [FileNames.Result, FileNames.Lyapunov, FileNames.Certificates];

    public static string[] SimulationNames =>
        [.. DesignNames, FileNames.OpenLoop, FileNames.ClosedLoop, FileNames.Inputs, FileNames.Report];

    public static string[] RegionNames => [FileNames.Lyapunov, FileNames.Certificates, FileNames.Report];

    public static string[] ComparisonNames => [FileNames.Comparison, FileNames.LargestDisturbances, FileNames.Report];

    public static IEnumerable<OutputFile> Of(RunResult run, ParallelOptions parallel)
    {
        yield return new(FileNames.Result, stream => ResultWriter.Write(stream, run));
        foreach (var file in Of(run.Model, run.Regions, run.Design, parallel))
        {
            yield return file;
        }

        if (run.OpenLoop is { } open)
        {
            yield return new(FileNames.OpenLoop, stream => CsvFiles.WriteStates(stream, run.Model, open));
        }

        if (run.ClosedLoop is { } closed)
        {
            yield return new(FileNames.ClosedLoop, stream => CsvFiles.WriteStates(stream, run.Model, closed));
            yield return new(FileNames.Inputs, stream => CsvFiles.WriteInputs(stream, run.Model, closed));
        }
    }

    public static IEnumerable<OutputFile> Of(
        NetworkModel model, NetworkRegions regions, NetworkDesign? design, ParallelOptions parallel) =>
    [
        .. regions.Subsystems.IsEmpty
            ? Array.Empty<OutputFile>()
            : [new(FileNames.Lyapunov, stream => LyapunovWriter.Write(stream, model, regions))],
        new(FileNames.Certificates, stream => CertificateWriter.Write(stream, model, regions, design, parallel)),
    ];

    public static IEnumerable<OutputFile> Of(Comparison comparison)
    {
        yield return new(FileNames.Comparison, stream => CsvFiles.WriteComparison(stream, comparison));
        if (!comparison.LargestDisturbances.IsEmpty)
        {
            yield return new(
                FileNames.LargestDisturbances, stream => CsvFiles.WriteLargestDisturbances(stream, comparison));
        }
    }
}
