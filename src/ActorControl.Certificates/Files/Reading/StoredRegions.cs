using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Certificates.Files;

/// <summary>
/// Loads stored Lyapunov functions for reuse. One counts as a region only if its stored proof passes the check again.
/// </summary>
internal static class StoredRegions
{
    private const string Remedy = "Run the lyapunov command on this model again.";

    private const string Unproved =
        $"the stored function has no valid proof in a {FileNames.Certificates} beside it, so its region is not claimed";

    /// <summary>
    /// Reads a <c>lyapunov.json</c>, given its path or its folder's, and warns where a new search would differ.
    /// </summary>
    public static NetworkRegions Load(NetworkModel model, string path, Action<string>? warn, ParallelOptions parallel)
    {
        path = Directory.Exists(path) ? Path.Combine(path, FileNames.Lyapunov) : path;
        var reader = new LyapunovReader(model, new ModelNames(model), parallel);
        var claimed = ReadClaims(model, path, reader);
        var regions = WithProofs(model, Path.GetDirectoryName(path) ?? "", reader, claimed);

        var refutations = RegionChecker.Check(model, regions, parallel).Refutations;
        var refuted = refutations.Select(refutation => refutation.Subsystem).ToHashSet();
        var unproved = Enumerable.Range(0, model.Subsystems.Length)
            .Where(i => regions.Subsystems[i].Failure is null && (refuted.Contains(i) || refuted.Contains(null)))
            .ToImmutableSortedSet();
        Region Checked(Region region, int i) =>
            unproved.Contains(i) ? new Region(region.Lyapunov) { Failure = Failure.FromText(Unproved) } : region;

        foreach (var warning in WarnOfProofs(model, path, unproved).Concat(WarnOfDegrees(model, path, regions)))
        {
            warn?.Invoke(warning);
        }

        return regions with { Subsystems = [.. regions.Subsystems.Select(Checked)] };
    }

    private static NetworkRegions ReadClaims(NetworkModel model, string path, LyapunovReader reader)
    {
        using var file = JsonFile.Open(path, StoredFiles.MaxBytes(model));
        try
        {
            var regions = reader.Read(file.Root);
            if (!regions.Equilibrium.SequenceEqual(model.Equilibrium) || !regions.Offsets.SequenceEqual(model.Offsets))
            {
                throw file.Root["equilibrium"].Mismatch("these functions were made for another equilibrium");
            }

            // A design would fail on such a function too, but far from the cause.
            bool IsMisfit(Subsystem subsystem)
            {
                var function = regions.Subsystems[subsystem.Index].Lyapunov;
                return function.MinDegree < 2 || !function.Variables().SequenceEqual(subsystem.States);
            }

            var misfit = model.Subsystems.FirstOrDefault(IsMisfit);

            // Whatever the file's format, its proofs must now account for any residual.
            return misfit is null
                ? new NetworkRegions(model, regions.Subsystems)
                : throw file.Root["subsystems"][misfit.Name]["lyapunov"].Mismatch(
                    $"a function for '{misfit.Name}' must use all of its states, no others, "
                    + "and no term below degree 2");
        }
        catch (MismatchException mismatch)
        {
            throw new InputException($"{mismatch.Message}. {Remedy}");
        }
    }

    /// <summary>A design needs no region, so proofs that cannot be read cost only the claim.</summary>
    private static NetworkRegions WithProofs(
        NetworkModel model, string folder, LyapunovReader reader, NetworkRegions regions)
    {
        try
        {
            using var certificates = StoredFiles.OpenIfPresent(model, folder, FileNames.Certificates);
            return certificates is null ? regions : reader.WithProofs(regions, certificates.Root);
        }
        catch (Exception failure) when (failure is InputException or MismatchException)
        {
            return regions;
        }
    }

    private static string[] WarnOfProofs(NetworkModel model, string path, ImmutableSortedSet<int> unproved)
    {
        var names = Phrases.List(unproved.Select(i => model.SubsystemNames[i]));
        return unproved.IsEmpty ? [] : [$"{path}: for {names}, {Unproved}."];
    }

    private static IEnumerable<string> WarnOfDegrees(NetworkModel model, string path, NetworkRegions regions) =>
        model.Subsystems
        .Where(subsystem => subsystem.GivenLyapunov is null)
        .GroupBy(subsystem => regions.Subsystems[subsystem.Index].Lyapunov.Degree, subsystem => subsystem.Name)
        .Where(group => group.Key != model.Design.LyapunovDegree)
        .Select(group => $"{path}: the stored function of {Phrases.List(group)} has degree {group.Key}, "
            + $"but design.lyapunov-degree is {model.Design.LyapunovDegree}. The stored one is used.");
}
