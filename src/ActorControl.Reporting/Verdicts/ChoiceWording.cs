using ActorControl.Control.Methods;
using ActorControl.Models;
using ActorControl.Protocol;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>What <c>auto</c> tried, what each method needed, and which won.</summary>
internal static class ChoiceWording
{
    private const string AutoMayNeedLess =
        "This is the design of the policy local. With design.policy = auto, it may need less effort.";

    public static IEnumerable<string> Of(RunResult run)
    {
        var (design, attempts) = (run.Design, run.Attempts);
        if (attempts.IsEmpty)
        {
            return run.Model.Design.FallsBack && design is { IsCertified: true, TotalEffort: > 0 }
                ? [AutoMayNeedLess]
                : [];
        }

        if (!run.Model.Margins.IsNone)
        {
            return ["The policy auto tried only joint, since no other can prove the margins."];
        }

        var needsNone = attempts[^1].TotalEffort == 0;
        var winner = attempts.All(attempt => attempt.TotalEffort is null) ? ""
            : needsNone ? $" It kept {design.Policy.Name()}, since no design can need less."
            : $" It kept {design.Policy.Name()}.";
        string[] skipped =
        [
            .. attempts.Any(attempt => attempt.Policy == Policy.Joint) ? Array.Empty<string>() : ["joint"],
            .. run.Model.Subsystems.Length > DesignMethods.MostNegotiated ? ["negotiated"] : Array.Empty<string>(),
        ];
        var unsuited = skipped.Length == 0 ? "" : $" It skipped {List(skipped)} for the network's size.";
        return [$"The policy auto tried {List(attempts.Select(Outcome))}.{winner}{unsuited}"];
    }

    private static string Outcome(PolicyAttempt attempt) => attempt.TotalEffort is { } effort
        ? $"{attempt.Policy.Name()} (effort {Number(effort)})"
        : $"{attempt.Policy.Name()} (no certificate)";
}
