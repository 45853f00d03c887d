using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Checks the claims in a result folder against the user's own model. Nothing that a file says of itself is trusted.</summary>
internal sealed class FolderVerifier(NetworkModel model, ParallelOptions parallel)
{
    private const double SameEquilibrium = 1e-9;

    private readonly ModelNames _names = new(model);

    public Verification Verify(string folder)
    {
        RefuseUnusable(folder);
        using var result = StoredFiles.OpenIfPresent(model, folder, FileNames.Result);
        using var lyapunov = StoredFiles.OpenIfPresent(model, folder, FileNames.Lyapunov);
        using var certificates = StoredFiles.OpenIfPresent(model, folder, FileNames.Certificates);
        try
        {
            var design = result is null ? null : new ResultReader(_names).Read(result.Root, certificates?.Root);
            var failures = design is null ? [] : Check(design, certificates is not null);
            if (lyapunov is null || failures.Length > 0)
            {
                return new Verification(model, failures) { Design = design };
            }

            var reader = new LyapunovReader(model, _names);
            var regions = reader.Read(lyapunov.Root);
            regions = certificates is null ? regions : reader.WithProofs(regions, certificates.Root);
            return new Verification(model, Check(regions, certificates is not null, alone: design is null)) { Design = design, Regions = regions };
        }
        catch (MismatchException mismatch)
        {
            return new Verification(model, [mismatch.Message]);
        }
    }

    private static void RefuseUnusable(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(File.Exists(folder) ? $"{folder}: this is a file. Give the folder that holds it." : $"{folder}: there is no such folder.");
        }

        if (new FolderSwap(folder).IsUnfinished)
        {
            throw new InputException($"{folder}: a run is saving here, or was killed while it did. The next run into this folder repairs it.");
        }

        if (!Path.Exists(Path.Combine(folder, FileNames.Result)) && !Path.Exists(Path.Combine(folder, FileNames.Lyapunov)))
        {
            throw new InputException($"{folder}: there is no {FileNames.Result} or {FileNames.Lyapunov} here to verify.");
        }
    }

    private ImmutableArray<string> Check(NetworkDesign design, bool hasProofs)
    {
        var admitted = Verdicts.Failures(model, design).ToArray();
        return !design.IsCertified ? [$"{FileNames.Result}: the status is not-certified, so there is no design to verify.", .. admitted]
            : admitted.Length > 0 ? [$"{FileNames.Result}: the status is certified, but the file gives reasons why it is not.", .. admitted]
            : !IsModelsEquilibrium(design.Equilibrium, design.Offsets) ? [$"{FileNames.Result}: its equilibrium and offsets are not those that the model asks for."]
            : !hasProofs ? [NoProofs(FileNames.Result)]
            : Describe(FileNames.Result, DesignChecker.Check(model, design, parallel));
    }

    /// <summary>A design needs no region, so beside one, only the regions that are claimed must hold.</summary>
    private ImmutableArray<string> Check(NetworkRegions regions, bool hasProofs, bool alone)
    {
        if (alone && !regions.IsCertified)
        {
            var reasons = model.SubsystemNames.Zip(regions.Subsystems).Where(entry => entry.Second.Reason is not null);
            return [$"{FileNames.Lyapunov}: the status is not-certified.", .. reasons.Select(entry => Wording.Sentence($"{entry.First}: {entry.Second.Reason}"))];
        }

        return !IsModelsEquilibrium(regions.Equilibrium, regions.Offsets) ? [$"{FileNames.Lyapunov}: its equilibrium and offsets are not those that the model asks for."]
            : !hasProofs ? [NoProofs(FileNames.Lyapunov)]
            : Describe(FileNames.Lyapunov, RegionChecker.Check(model, regions, parallel));
    }

    /// <summary>The checkers prove that the point is an equilibrium, but equations can have several. This only tells them apart.</summary>
    private bool IsModelsEquilibrium(ImmutableArray<double> point, ImmutableArray<double> offsets)
    {
        static bool IsNear(double claimed, double found, double size) =>
            Math.Abs(claimed - found) <= SameEquilibrium * Math.Max(size, Math.Abs(found));

        var states = model.Subsystems.SelectMany(subsystem => subsystem.States.Zip(subsystem.TypicalSizes));
        var largestOffset = model.Offsets.Select(Math.Abs).DefaultIfEmpty().Max();
        return states.All(state => IsNear(point[state.First], model.Equilibrium[state.First], state.Second))
            && offsets.Zip(model.Offsets).All(offset => IsNear(offset.First, offset.Second, SameEquilibrium * largestOffset));
    }

    private static string NoProofs(string file) => $"{file}: the proofs are missing. They belong in {FileNames.Certificates}, in the same folder.";

    private static ImmutableArray<string> Describe(string file, Verdict verdict) =>
        [.. verdict.Refutations.Select(refutation => Wording.Sentence($"{file}: {refutation.Message}"))];
}
