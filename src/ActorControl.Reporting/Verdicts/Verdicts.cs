using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting;

/// <summary>Puts results into plain words, for the terminal and the report alike.</summary>
internal static class Verdicts
{
    public static PlainVerdict Of(RunResult run) => RunVerdict.Of(run);

    public static PlainVerdict Of(NetworkModel model, NetworkRegions regions) => RegionVerdict.Of(model, regions);

    public static PlainVerdict Of(Verification verification) => VerificationVerdict.Of(verification);

    public static PlainVerdict Of(Comparison comparison) => ComparisonVerdict.Of(comparison);
}
