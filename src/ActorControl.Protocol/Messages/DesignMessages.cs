using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>Names one offer of a subsystem. The offer follows from these alone, so it is the same after any restart.</summary>
/// <param name="Revision">That of the subsystem's <see cref="Standing"/>.</param>
/// <param name="Steering">What the coordinator asked of it.</param>
internal sealed record OfferKey(int Revision, Steering Steering);

/// <summary>Names one local problem by the offers that it is posed for.</summary>
/// <param name="Own">The subsystem's own.</param>
/// <param name="Neighbours">Those of its neighbours, in their order.</param>
internal sealed record ProblemKey(OfferKey Own, ImmutableArray<OfferKey> Neighbours)
{
    public bool Equals(ProblemKey? other) =>
        ReferenceEquals(this, other) || (other is not null && Own == other.Own && Neighbours.SequenceEqual(other.Neighbours));

    public override int GetHashCode() => Neighbours.Aggregate(Own.GetHashCode(), HashCode.Combine);
}

/// <summary>Plant or coordinator to subsystem: solve this problem. Epoch 0 is the design at time 0; each redesign adds 1.</summary>
internal sealed record Solve(int Epoch, int Round, ProblemKey Key) : Message;

/// <summary>Subsystem to neighbour: send me this offer of yours.</summary>
internal sealed record OfferWanted(OfferKey Key) : Message;

/// <summary>Neighbour to subsystem: the answer to <see cref="OfferWanted"/>.</summary>
internal sealed record OfferMade(OfferKey Key, Offer Offer) : Message;

/// <summary>Subsystem to plant: the answer to its <see cref="Solve"/>, with the laws and their proofs.</summary>
internal sealed record Proposal(ProblemKey Key, SubsystemDesign Design) : Message;

/// <summary>Subsystem to coordinator: the answer to its <see cref="Solve"/>, without functions, laws or proofs.</summary>
internal sealed record RowReport(ProblemKey Key, SubsystemReport Report) : Message;

/// <summary>What the coordinator is told of one subsystem before a design.</summary>
/// <param name="Revision">That of its <see cref="Standing"/>.</param>
/// <param name="IsMeasured">Whether its level is set anew in this design.</param>
/// <param name="Neighbours">Its neighbours, in ascending order.</param>
/// <param name="Row">Its installed row; empty before the first design.</param>
/// <param name="Level">Its installed level.</param>
internal sealed record Member(
    int Revision, bool IsMeasured, ImmutableArray<int> Neighbours, ImmutableArray<RowEntry> Row, double Level);

/// <summary>Plant to coordinator: lead this design. It holds all that a blank coordinator needs.</summary>
internal sealed record Coordinate(int Epoch, DesignOptions Options, RetrySchedule Retries, ImmutableArray<Member> Members) : Message;

/// <summary>Coordinator to plant: the answer to <see cref="Coordinate"/>.</summary>
/// <param name="Epoch">The design that it ends.</param>
/// <param name="Steering">That of the chosen round, by subsystem.</param>
/// <param name="Decay">The proof that releases that round's laws, or null if they are rejected.</param>
/// <param name="EffortByRound">See <see cref="RunResult.EffortByRound"/>.</param>
/// <param name="Solves">The local problems that the design took.</param>
internal sealed record Ruling(
    int Epoch,
    ImmutableArray<Steering> Steering,
    DecayProof? Decay,
    ImmutableArray<double> EffortByRound,
    long Solves) : Message;

/// <summary>Coordinator to plant: the design cannot be finished, through a fault of this subsystem or else of the policy.</summary>
internal sealed record GaveUp(int Epoch, int? Subsystem, string Reason) : Message;
