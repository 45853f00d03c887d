using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Grids;
using ActorControl.Protocol;
using ActorControl.Reporting.Html;

namespace ActorControl.Reporting.Files;

/// <summary>The files of a study of clearing times.</summary>
internal static class ClearingFiles
{
    public const string Times = "clearing.json";

    private const string Model = "model.json";

    public static string[] Names => [Times, FileNames.Report];

    public static IEnumerable<OutputFile> Of(ClearingResult result, ParallelOptions parallel) =>
    [
        new(Times, stream => ClearingWriter.Write(stream, result)),
        .. ClearingReport.Compose(result).ToFiles().Select(file => OutputFile.OfText(file.Key, file.Value)),
        .. result.Faults.SelectMany(fault => Of(fault.Proof, parallel), (fault, file) =>
            file with { Name = $"{ClearingWriter.FolderOf(fault)}/{file.Name}" }),
    ];

    /// <summary>An ordinary result folder, with the model that it is about.</summary>
    private static IEnumerable<OutputFile> Of(ClearingProof? proof, ParallelOptions parallel) => proof is null ? [] :
    [
        OutputFile.OfText(Model, proof.ModelText),
        .. ResultFiles.Of(new RunResult(proof.Model, new NetworkRegions(proof.Model, []), proof.Design), parallel),
    ];
}
