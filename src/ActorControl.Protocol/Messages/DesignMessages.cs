using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// Names one offer of a subsystem. The offer follows from these alone, so it is the same after any restart.
/// </summary>
/// <param name="Revision">That of the subsystem's <see cref="LevelBasis"/>.</param>
/// <param name="Steering">What the coordinator asked of it.</param>
internal readonly record struct OfferKey(int Revision, Steering Steering);

/// <summary>Names one local problem by the offers that it is posed for.</summary>
/// <param name="Own">The subsystem's own.</param>
/// <param name="Neighbours">Those of its neighbours, in their order.</param>
internal sealed record ProblemKey(OfferKey Own, ImmutableArray<OfferKey> Neighbours)
{
    public bool Equals(ProblemKey? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Own == other.Own && Neighbours.SequenceEqual(other.Neighbours));

    public override int GetHashCode() => Neighbours.Aggregate(Own.GetHashCode(), HashCode.Combine);
}

/// <summary>
/// Coordinator or leader to subsystem: solve this problem. Without a coordinator it is only a reminder.
/// </summary>
internal sealed record Solve(int Round, ProblemKey Key) : Message;

/// <summary>Subsystem to neighbour: send me this offer of yours.</summary>
internal sealed record OfferWanted(OfferKey Key) : Message;

/// <summary>Subsystem to dependent: its function and level, when they are new or were asked for.</summary>
internal sealed record OfferMade(OfferKey Key, Offer Offer) : Message;

/// <summary>Subsystem to leader: its entry of the result, whose proof it has checked exactly.</summary>
/// <param name="Subsystem">Its number.</param>
/// <param name="Key">The problem that the entry answers.</param>
/// <param name="Design">The entry, or the reason why there is none.</param>
/// <param name="Assumed">The level set of each neighbour, as that check took it.</param>
internal sealed record Proposal(
    int Subsystem, ProblemKey Key, SubsystemDesign Design, ImmutableArray<LevelSet> Assumed) : Message;

/// <summary>
/// Subsystem to coordinator: the answer to its <see cref="Solve"/>, without functions, laws or proofs.
/// </summary>
internal sealed record RowReport(ProblemKey Key, SubsystemReport Report) : Message;

/// <summary>What is known of one subsystem before a design.</summary>
/// <param name="Revision">That of its <see cref="LevelBasis"/>.</param>
/// <param name="IsMeasured">Whether its level is set anew in this design.</param>
/// <param name="Neighbours">Its neighbours, in ascending order.</param>
/// <param name="Installed">Its row, level and effort in force; null before the first design.</param>
internal readonly record struct Member(
    int Revision, bool IsMeasured, ImmutableArray<int> Neighbours, SubsystemReport? Installed);

/// <summary>Leader to coordinator: lead this design. It holds all that a blank coordinator needs.</summary>
internal sealed record Coordinate(
    int Serial, DesignOptions Options, RetrySchedule Retries, ImmutableArray<Member> Members) : Message;

/// <summary>Coordinator to leader: the answer to <see cref="Coordinate"/>.</summary>
/// <param name="Serial">That of the design that it ends.</param>
/// <param name="Steering">That of the chosen round, by subsystem.</param>
/// <param name="Decay">The proof that releases that round's laws, or null if they are rejected.</param>
/// <param name="EffortByRound">See <see cref="RunResult.EffortByRound"/>.</param>
internal sealed record Ruling(
    int Serial, ImmutableArray<Steering> Steering, DecayProof? Decay, ImmutableArray<double> EffortByRound) : Message;
