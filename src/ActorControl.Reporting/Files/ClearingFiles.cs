using ActorControl.Certificates.Files;
using ActorControl.Grids;
using ActorControl.Reporting.Html;

namespace ActorControl.Reporting.Files;

/// <summary>The files of a study of clearing times.</summary>
internal static class ClearingFiles
{
    public const string Times = "clearing.json";

    public static string[] Names => [Times, FileNames.Report];

    public static IEnumerable<OutputFile> Of(ClearingResult result, ParallelOptions parallel) =>
    [
        new(Times, stream => ClearingWriter.Write(stream, result)),
        .. ClearingReport.Compose(result).ToFiles().Select(file => OutputFile.OfText(file.Key, file.Value)),
    ];
}
