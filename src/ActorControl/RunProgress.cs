using ActorControl.Protocol;

namespace ActorControl;

/// <summary>The parts of a run. A redesign returns to earlier ones.</summary>
public enum RunStage
{
    /// <summary>The search for Lyapunov functions, counted in subsystems.</summary>
    Lyapunov,

    /// <summary>The local designs, counted in subsystems.</summary>
    Design,

    /// <summary>The exact check.</summary>
    Verify,

    /// <summary>The simulation, counted in samples.</summary>
    Simulate,
}

/// <summary>How far a run has come.</summary>
public sealed record RunProgress
{
    internal RunProgress(RunStage stage) => Stage = stage;

    /// <summary>The part that is under way.</summary>
    public RunStage Stage { get; }

    /// <summary>How many of <see cref="Total"/> are done.</summary>
    public int Done { get; internal init; }

    /// <summary>How many subsystems or samples this part has; 0 while that is unknown.</summary>
    public int Total { get; internal init; }

    /// <summary>The round of a negotiation; 0 in its first round and outside it.</summary>
    public int Round { get; internal init; }

    /// <summary>In a comparison, the policy and the value being tried; otherwise null.</summary>
    public string? Trial { get; internal init; }
}

/// <summary>Passes on those of the protocol's events that are progress.</summary>
internal sealed class ProgressRelay(IProgress<RunProgress> observer, string? trial) : IProgress<RunEvent>
{
    public void Report(RunEvent value)
    {
        var progress = value switch
        {
            PhaseEntered entered => new RunProgress(StageOf(entered.Phase)),
            Progressed(var phase, var done, var total, var round) =>
                new RunProgress(StageOf(phase)) { Done = done, Total = total, Round = round },
            _ => null,
        };
        if (progress is not null)
        {
            observer.Report(progress with { Trial = trial });
        }
    }

    private static RunStage StageOf(Phase phase) => phase switch
    {
        Phase.Lyapunov => RunStage.Lyapunov,
        Phase.Design => RunStage.Design,
        Phase.Verify => RunStage.Verify,
        _ => RunStage.Simulate,
    };
}
