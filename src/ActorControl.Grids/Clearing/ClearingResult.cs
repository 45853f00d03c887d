namespace ActorControl.Grids;

/// <summary>Why a study tried no proofs.</summary>
internal enum NoProofs
{
    NotAsked,
    NoEquilibrium,

    /// <summary>Without damping the swings do not die out, so there is nothing to prove.</summary>
    NoDamping,
    TooLarge,
}

/// <summary>What was found for one fault.</summary>
/// <param name="Bus">The faulted bus.</param>
/// <param name="Simulated">Its critical clearing time by simulation.</param>
internal sealed record FaultResult(Bus Bus, CriticalTime Simulated)
{
    /// <summary>
    /// The swing at the last stable time and at the first unstable one. Only the worst faults have these.
    /// </summary>
    public ImmutableArray<(double Clearing, ImmutableArray<SwingSample> Samples)> Swings { get; init; } = [];

    public ClearingProof? Proof { get; init; }
}

/// <summary>The clearing times of a grid's faults, the shortest first.</summary>
/// <param name="Grid">The grid.</param>
/// <param name="Faults">One or more.</param>
/// <param name="NoProofs">Null if proofs were tried.</param>
internal sealed record ClearingResult(Grid Grid, ImmutableArray<FaultResult> Faults, NoProofs? NoProofs);
