using ActorControl.Certificates;

namespace ActorControl.Protocol;

/// <summary>The parts of a run that are timed apart.</summary>
internal enum Phase
{
    Lyapunov,
    Design,
    Verify,
    Simulate,
}

/// <summary>News from the plant or the coordinator for whoever runs the protocol.</summary>
internal abstract record RunEvent;

/// <summary>From now until the next such event, time counts towards this phase. A redesign returns to earlier phases.</summary>
internal sealed record PhaseEntered(Phase Phase) : RunEvent;

/// <summary>So many subsystems or samples are done, in the given round of a negotiation. At most about 100 per round.</summary>
internal sealed record Progressed(Phase Phase, int Done, int Total, int Round = 0) : RunEvent;

/// <summary>The plant has put these entries into effect, all at once.</summary>
internal sealed record LawsInstalled(int Epoch, ImmutableSortedDictionary<int, SubsystemDesign> Entries) : RunEvent;

/// <summary>The run is over. Of the statistics only the solves are filled in; the rest are the host's to measure.</summary>
internal sealed record RunFinished(RunResult Result) : RunEvent;

/// <summary>The run cannot go on, for a reason that names the party at fault.</summary>
internal sealed record RunFailed(string Reason) : RunEvent;
