namespace ActorControl.Protocol;

/// <summary>The parts of a run that are timed apart.</summary>
internal enum Phase
{
    Lyapunov,
    Design,
    Verify,
    Simulate,
}

/// <summary>News from a role for whoever runs the protocol.</summary>
internal abstract record RunEvent;

/// <summary>
/// From now until the next such event, time counts towards this phase. A redesign returns to earlier phases.
/// </summary>
internal sealed record PhaseEntered(Phase Phase) : RunEvent;

/// <summary>
/// So many subsystems or samples are done, in the given round of a negotiation. At most about 100 per round.
/// </summary>
internal sealed record Progressed(Phase Phase, int Done, int Total, int Round = 0) : RunEvent;

/// <summary>The leader has accepted these entries, all at once.</summary>
internal sealed record DesignAccepted(ImmutableArray<Proposal> Entries) : RunEvent;

/// <summary>The leader has accepted a joint design, which has an entry for every subsystem.</summary>
internal sealed record JointDesignAccepted(ImmutableArray<Proposal> Entries) : RunEvent;

/// <summary>The plant has put these laws into effect, all at once.</summary>
internal sealed record LawsInstalled(ImmutableArray<Law> Laws) : RunEvent;

/// <summary>The run is over. The statistics are the host's to measure.</summary>
/// <param name="Result">The result.</param>
/// <param name="RedesignCauses">The <see cref="Effects.Cause"/> of each redesign.</param>
internal sealed record RunFinished(RunResult Result, ImmutableArray<int> RedesignCauses) : RunEvent;

/// <summary>The run cannot go on, for a reason that names the party at fault.</summary>
/// <param name="Reason">One sentence.</param>
/// <param name="Crash">The last failure of that party, if it threw.</param>
internal sealed record RunFailed(string Reason, Crashed? Crash = null) : RunEvent;
