using ActorControl.Models;
using static ActorControl.Reporting.Statements;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>The verdict on a comparison of policies.</summary>
internal static class ComparisonVerdict
{
    private const string WhatIsProved =
        "Bounds and decay rates are proved, for time 0. "
        + "Peak input and input energy are simulated, and messages include the samples.";

    /// <summary>The news is good if any run was certified.</summary>
    public static PlainVerdict Of(Comparison comparison)
    {
        string Trial(SweepPoint point, PolicyOutcome outcome) => point.Value is { } value
            ? $"{outcome.Policy.Name()} at {comparison.SweptQuantity} = {Number(value)}"
            : outcome.Policy.Name();

        var runs = (
            from point in comparison.Points
            from outcome in point.Outcomes
            select (Name: Trial(point, outcome), outcome)).ToArray();
        var failed = runs.Where(run => !run.outcome.IsCertified).ToArray();
        var certified = runs.Length - failed.Length;
        var headline = certified > 0
            ? $"Certified: {certified} of {Count(runs.Length, "run")}."
            : "Not certified: no run found a certificate.";
        return new PlainVerdict(certified > 0, headline,
        [
            .. Say(StatementKind.Failure, Shorten(failed.Select(run => $"{run.Name}: {run.outcome.Reason}"))),
            .. Say(StatementKind.Note, failed.Length == 0 ? [] : [NotADisproof]),
            .. Say(StatementKind.Note, [WhatIsProved]),
        ]);
    }
}
