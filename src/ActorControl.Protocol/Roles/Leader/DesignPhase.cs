using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Methods;

namespace ActorControl.Protocol;

/// <summary>
/// One design or redesign, as the leader sees it. It waits for the coordinator's ruling if there is a coordinator, and
/// then for an entry from each subsystem near a new level. They fit together if each answers exactly the final offers.
/// </summary>
/// <param name="state">The leader's memory.</param>
/// <param name="trigger">What calls for the design.</param>
/// <param name="done">Gets the entries that were accepted; none if the design failed.</param>
internal sealed class DesignPhase(
    RunState state, DesignTrigger trigger, Action<ImmutableArray<Proposal>, Effects> done) : IPhase
{
    // Entries arrive in any order, and the rounding of their sum must not let that order decide.
    private const double SumAllowance = 1 + 1e-6;

    private readonly bool _isFirst = state.Accepted.IsEmpty;
    private readonly PendingReplies _replies = state.NewPendingReplies();
    private readonly List<Proposal> _entries = [];
    private (Coordinate Task, PendingReplies Reply)? _coordination;
    private Ruling? _ruling;
    private Round? _round;
    private CheckNetworkJob? _check;
    private double _effort;

    private int RoundNumber => _ruling is null ? 0 : _ruling.EffortByRound.Length - 1;

    public void Begin(Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Design));
        foreach (var index in trigger.Measured)
        {
            if (_isFirst)
            {
                state.Tell(index, state.Measured(index, trigger) with { IsForEveryone = true }, effects);
            }
            else
            {
                state.Remember(index, state.Measured(index, trigger));
            }
        }

        ImmutableArray<Member> members = [.. state.Everyone.Select(MemberOf)];
        if (state.IsCoordinated)
        {
            var task = new Coordinate(trigger.Serial, state.Model.Design, state.Request.Retries, members);
            _coordination = (task, PendingReplies.From(Address.Coordinator, state.Request.Retries));
            effects.Send(Address.Coordinator, task);
        }
        else
        {
            AwaitEntries(Round.Unsteered(members), effects);
        }
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_coordination is var (task, reply))
        {
            AwaitRuling(task, reply, sender, message, effects);
        }
        else if (message is Proposal proposal)
        {
            Take(proposal, effects);
        }
        else if (message is NetworkChecked { Refutations: var refutations } && _check is var (candidate, decay))
        {
            var design = refutations.IsEmpty ? candidate.Certified(decay) : candidate.Refuted(refutations);
            Settle(candidate, design, effects);
        }
        else
        {
            state.Chase(_replies, sender.Subsystem, message, RequestTo, effects);
        }
    }

    private Member MemberOf(int index)
    {
        var installed = _isFirst || !state.IsCoordinated ? null : SubsystemReport.Of(state.Accepted[index].Design);
        var isMeasured = state.RevisionOf(index) == trigger.Serial;
        return new Member(state.RevisionOf(index), isMeasured, state.Model.Subsystems[index].Neighbours, installed);
    }

    private Solve RequestTo(int index) => new(RoundNumber, _round!.ProblemOf(index));

    private void AwaitRuling(Coordinate task, PendingReplies reply, Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Ruling ruling when ruling.Serial == task.Serial:
                (_coordination, _ruling) = (null, ruling);
                AwaitEntries(new Round(task.Members, ruling.Steering), effects);
                break;
            case GaveUp gaveUp when gaveUp.Serial == task.Serial:
                state.GiveUp(gaveUp, effects);
                break;
            case BriefMe:
                effects.Send(Address.Coordinator, task);
                break;
            default:
                state.Chase(reply, sender == Address.Coordinator ? 0 : null, message, _ => task, effects);
                break;
        }
    }

    /// <summary>
    /// Without a coordinator the subsystems are at work already, and need no word unless a message is lost.
    /// </summary>
    private void AwaitEntries(Round round, Effects effects)
    {
        _round = round;
        foreach (var index in round.Everyone.Where(round.NeedsNewRow))
        {
            _replies.Expect(index);
            if (_ruling is not null)
            {
                effects.Send(Address.Of(index), RequestTo(index));
            }
        }
    }

    private void Take(Proposal proposal, Effects effects)
    {
        if (proposal.Key != _round!.ProblemOf(proposal.Subsystem) || !_replies.Accept(proposal.Subsystem))
        {
            return;
        }

        _entries.Add(proposal);
        _effort += proposal.Design.Failure is null ? proposal.Design.Effort : double.PositiveInfinity;
        if (_effort >= SumAllowance * state.EffortToBeat)
        {
            // This rival has lost, whatever the other entries are.
            done([], effects);
            return;
        }

        if (_ruling is null)
        {
            _replies.ShowProgress(Phase.Design, round: 0, effects);
        }

        if (_replies.IsComplete)
        {
            Judge(new CandidateDesign(state, trigger, [.. _entries.OrderBy(entry => entry.Subsystem)]), effects);
        }
    }

    private void Judge(CandidateDesign candidate, Effects effects)
    {
        DecayProof? ProveDecay() => state.Model.Design.Method().ProveDecay(
            ImmutableArray.CreateRange(candidate.All, entry => entry.Design.Row),
            ImmutableArray.CreateRange(candidate.All, entry => entry.Design.Level));

        if (!candidate.IsFeasible)
        {
            Settle(candidate, candidate.Infeasible(), effects);
        }
        else if ((_ruling is null ? ProveDecay() : _ruling.Decay) is not { } decay)
        {
            Settle(candidate, candidate.Rejected(), effects);
        }
        else
        {
            effects.Events.Add(new PhaseEntered(Phase.Verify));
            effects.Jobs.Add(_check = new CheckNetworkJob(candidate, decay));
        }
    }

    private void Settle(CandidateDesign candidate, NetworkDesign design, Effects effects)
    {
        (_check, state.Design) = (null, design);
        if (_isFirst)
        {
            state.EffortByRound = _ruling?.EffortByRound ?? [candidate.IsFeasible ? design.TotalEffort : double.NaN];
        }

        if (design.IsCertified)
        {
            state.Accepted = candidate.All;
            effects.Events.Add(new DesignAccepted(candidate.Changed));
        }

        done(design.IsCertified ? candidate.Changed : [], effects);
    }
}
