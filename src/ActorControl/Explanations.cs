using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Protocol;
using ActorControl.Reporting;

namespace ActorControl;

/// <summary>
/// Results in plain words, as the command line and the report give them. The wording may change between releases.
/// </summary>
public static class Explanations
{
    /// <summary>
    /// The verdict on its first line, then what was proved and under which assumptions, or what failed and why.
    /// </summary>
    public static string Explain(this RunResult result) => Lines(Verdicts.Of(result));

    /// <summary>Which subsystems have a proven region, and why the others have none.</summary>
    public static string Explain(this NetworkRegions regions, NetworkModel model) => Lines(Verdicts.Of(model, regions));

    /// <summary>What the check confirmed, or which claims failed.</summary>
    public static string Explain(this Verification verification) => Lines(Verdicts.Of(verification));

    private static string Lines(PlainVerdict verdict) => string.Join(Environment.NewLine, verdict.Sentences);
}
