using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using static ActorControl.Reporting.ClaimWording;
using static ActorControl.Reporting.Statements;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>The verdict on a stored result that was checked again.</summary>
internal static class VerificationVerdict
{
    private const string EveryClaimHolds = $"Verified: every claim in {FileNames.Result} holds for this model.";

    private const string RedesignsCompared =
        "Each redesign matches one of the model's disturbances. The state just before that jump is taken as given.";

    private const string NothingSimulated =
        "The check simulates nothing, so it cannot tell whether every disturbance that needed a redesign got one.";

    public static PlainVerdict Of(Verification verification) => verification switch
    {
        { Holds: false } => new(false, "Not verified: this folder does not prove a certified result for this model.",
            [.. Say(StatementKind.Failure, Shorten(verification.Failures, "There are"))]),
        { Design: { } design, Model: var model } => new(true, EveryClaimHolds,
        [
            .. Say(StatementKind.Proved, Proved(model, design)),
            .. Say(StatementKind.Proved, AlsoProved(verification.Regions)),
            .. Say(StatementKind.Assumption, Assumptions(model, design)),
            .. Say(StatementKind.Warning, model.IsSampledUnproved() ? [SampledControl] : []),
            .. Say(StatementKind.Note, design.Redesigns.IsEmpty ? [] : [RedesignsCompared]),
            .. Say(StatementKind.Note, model.Disturbances.IsEmpty ? [] : [NothingSimulated]),
        ]),
        _ => RegionVerdict.Of(verification.Model, verification.Regions!) with
        {
            Headline = $"Verified: every region in {FileNames.Lyapunov} holds for this model.",
        },
    };

    private static string[] AlsoProved(NetworkRegions? regions) =>
        regions?.Subsystems.Count(region => region.Failure is null) is > 0 and var count
            ? [$"Also proved: the {Count(count, "region")} in {FileNames.Lyapunov}."]
            : [];
}
