using ActorControl.Models;
using ActorControl.Models.Text;
using ActorControl.Reporting;

namespace ActorControl.Certificates.Files;

/// <summary>
/// Checks the claims in a result folder against the user's own model. Nothing that a file says of itself is trusted.
/// </summary>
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
            var (design, failures) = result is null ? (null, []) : VerifyDesign(result.Root, certificates?.Root);
            if (lyapunov is null || failures.Length > 0)
            {
                return new Verification(model, failures) { Design = design };
            }

            var reader = new LyapunovReader(model, _names, parallel);
            var regions = reader.Read(lyapunov.Root);
            failures = Check(regions, certificates is null ? null : reader.Proofs(certificates.Root), design is null);
            return new Verification(model, failures) { Design = design, Regions = regions };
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
            throw new InputException(
                File.Exists(folder)
                    ? $"{folder}: this is a file. Give the folder that holds it."
                    : $"{folder}: there is no such folder.");
        }

        if (Directory.Exists(Path.Combine(folder, FileNames.Displaced)))
        {
            throw new InputException(
                $"{folder}: a run is saving here, or was killed while it did. "
                + "The next run into this folder repairs it.");
        }

        bool Has(string file) => Path.Exists(Path.Combine(folder, file));
        if (!Has(FileNames.Result) && !Has(FileNames.Lyapunov))
        {
            throw new InputException(
                $"{folder}: there is no {FileNames.Result} or {FileNames.Lyapunov} here to verify.");
        }
    }

    private (NetworkDesign? Design, ImmutableArray<string> Failures) VerifyDesign(JsonPlace result, JsonPlace? proofs)
    {
        var reader = new ResultReader(_names, parallel);
        var design = reader.Read(result, proofs);
        var failures = Check(design, proofs is null ? null : reader.ProofOf);
        var misfits = DisturbanceChecker.Misfits(model, design).Select(misfit => $"{FileNames.Result}: {misfit}.");
        return (design, failures.IsEmpty ? [.. misfits] : failures);
    }

    private ImmutableArray<string> Check(NetworkDesign design, Func<SubsystemDesign, DesignProof?>? proofOf)
    {
        var admitted = design.Reasons(model, Failure.TextOf).ToArray();
        return !design.IsCertified
                ? [$"{FileNames.Result}: the status is not-certified, so there is no design to verify.", .. admitted]
            : admitted.Length > 0
                ? [$"{FileNames.Result}: the status is certified, but the file gives reasons why it is not.",
                    .. admitted]
            : !IsModelsEquilibrium(design.Equilibrium, design.Offsets) ? [OtherEquilibrium(FileNames.Result)]
            : proofOf is null ? [NoProofs(FileNames.Result)]
            : Describe(FileNames.Result, DesignChecker.Check(model, design, proofOf, parallel));
    }

    /// <summary>A design needs no region, so beside one, only the regions that are claimed must hold.</summary>
    private ImmutableArray<string> Check(NetworkRegions regions, Func<int, RegionProof?>? proofOf, bool alone)
    {
        if (alone && !regions.IsCertified)
        {
            var reasons = model.SubsystemNames.Zip(regions.Subsystems)
                .Where(entry => entry.Second.Failure is not null)
                .Select(entry => Phrases.Sentence($"{entry.First}: {entry.Second.Reason}"));
            return [$"{FileNames.Lyapunov}: the status is not-certified.", .. reasons];
        }

        return !IsModelsEquilibrium(regions.Equilibrium, regions.Offsets) ? [OtherEquilibrium(FileNames.Lyapunov)]
            : proofOf is null ? [NoProofs(FileNames.Lyapunov)]
            : Describe(FileNames.Lyapunov, RegionChecker.Check(model, regions, proofOf, parallel));
    }

    /// <summary>
    /// The checkers prove that the point is an equilibrium, but equations can have several. This only tells them apart.
    /// </summary>
    private bool IsModelsEquilibrium(ImmutableArray<double> point, ImmutableArray<double> offsets)
    {
        static bool IsNear(double claimed, double found, double size) =>
            Math.Abs(claimed - found) <= SameEquilibrium * Math.Max(size, Math.Abs(found));

        var states = model.Subsystems.SelectMany(subsystem => subsystem.States.Zip(subsystem.TypicalSizes));
        var largestOffset = model.Offsets.Select(Math.Abs).DefaultIfEmpty().Max();
        var offsetSize = SameEquilibrium * largestOffset;
        return states.All(state => IsNear(point[state.First], model.Equilibrium[state.First], state.Second))
            && offsets.Zip(model.Offsets).All(offset => IsNear(offset.First, offset.Second, offsetSize));
    }

    private static string OtherEquilibrium(string file) =>
        $"{file}: its equilibrium and offsets are not those that the model asks for.";

    private static string NoProofs(string file) =>
        $"{file}: the proofs are missing. They belong in {FileNames.Certificates}, in the same folder.";

    private static ImmutableArray<string> Describe(string file, Verdict verdict) =>
        [.. verdict.Refutations.Select(refutation => Phrases.Sentence($"{file}: {refutation.Message}"))];
}
