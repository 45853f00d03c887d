using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Protocol;
using ActorControl.Reporting;
using ActorControl.Reporting.Files;
using ActorControl.Reporting.Html;

namespace ActorControl;

/// <summary>
/// A folder of results. Each save replaces the files of the one before as a set, or fails and leaves them whole.
/// Other files in the folder are left alone.
/// </summary>
/// <param name="path">The folder. Saving creates it.</param>
public sealed class ResultFolder(string path)
{
    /// <summary>The folder.</summary>
    public string Path { get; } = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>The most threads that saving or checking this folder uses.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Writes the design, the regions and their proofs; after a simulation, also the trajectories and the report.
    /// </summary>
    /// <exception cref="IOException">The files could not be written.</exception>
    /// <exception cref="InputException">A file that no earlier save wrote would be replaced.</exception>
    public void Save(RunResult result, CancellationToken cancellation = default)
    {
        var parallel = Parallel(cancellation);
        var data = ResultFiles.Of(result, parallel);
        Replace(data, result.OpenLoop is null ? [] : Report.Render(result, parallel), cancellation);
    }

    /// <summary>Writes the regions, their proofs and their report.</summary>
    /// <exception cref="IOException">The files could not be written.</exception>
    /// <exception cref="InputException">A file that no earlier save wrote would be replaced.</exception>
    public void SaveRegions(NetworkModel model, NetworkRegions regions, CancellationToken cancellation = default)
    {
        var parallel = Parallel(cancellation);
        var data = ResultFiles.Of(model, regions, design: null, parallel);
        Replace(data, Report.Render(model, regions, parallel), cancellation);
    }

    /// <summary>Writes a comparison's tables and its report.</summary>
    /// <exception cref="IOException">The files could not be written.</exception>
    /// <exception cref="InputException">A file that no earlier save wrote would be replaced.</exception>
    public void SaveComparison(Comparison comparison, CancellationToken cancellation = default) =>
        Replace(ResultFiles.Of(comparison), Report.Render(comparison), cancellation);

    /// <summary>Checks every claim in the folder against the model, in exact arithmetic and without a solver.</summary>
    /// <exception cref="InputException">The folder holds no result, or a file in it is malformed.</exception>
    public Verification Verify(NetworkModel model, CancellationToken cancellation = default) =>
        new FolderVerifier(model, Parallel(cancellation)).Verify(Path);

    /// <summary>
    /// Reads the stored Lyapunov functions. One counts as a region only if its stored proof passes the check again.
    /// </summary>
    /// <param name="model">
    /// A model with the same isolated subsystems and equilibrium. Couplings and the initial state may differ.
    /// </param>
    /// <param name="warn">Is told of proofs that are missing, and of degrees other than the model asks for.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <exception cref="InputException">The file is missing or malformed, or was made for other equations.</exception>
    public NetworkRegions LoadRegions(
        NetworkModel model, Action<string>? warn = null, CancellationToken cancellation = default) =>
        StoredRegions.Load(model, System.IO.Path.Combine(Path, FileNames.Lyapunov), warn, Parallel(cancellation));

    private void Replace(
        IEnumerable<OutputFile> data, IEnumerable<KeyValuePair<string, string>> report, CancellationToken cancellation)
    {
        var pages = report.Select(file => OutputFile.OfText(file.Key, file.Value));
        OutputFolder.Replace(Path, [.. data, .. pages], cancellation);
    }

    private ParallelOptions Parallel(CancellationToken cancellation) =>
        new Designer { Host = new() { Threads = Threads } }.Parallel(cancellation);
}
