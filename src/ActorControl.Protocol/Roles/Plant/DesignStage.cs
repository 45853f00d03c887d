using ActorControl.Certificates;
using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>
/// One design or redesign: wait for the coordinator's ruling if there is a coordinator, collect the entries for exactly
/// the final offers, check them exactly, and only then install them all at once.
/// </summary>
internal sealed class DesignStage(Ledger ledger, Occasion occasion, Action<Effects> done) : IStage
{
    private readonly int _epoch = ledger.Design.Subsystems.IsEmpty ? 0 : ledger.Design.Redesigns.Length + 1;
    private readonly RollCall _coordinatorCall = new(1, ledger.Request.Retries);
    private readonly RollCall _rollCall = ledger.NewRollCall();
    private readonly Dictionary<int, Solve> _questions = [];
    private readonly Dictionary<int, SubsystemDesign> _entries = [];
    private Coordinate? _awaited;
    private Ruling? _ruling;
    private (Candidate Candidate, DecayProof Decay)? _underCheck;

    private int Round => _ruling is null ? 0 : _ruling.EffortByRound.Length - 1;

    public void Begin(Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Design));
        foreach (var index in occasion.Measured)
        {
            ledger.Measure(index, occasion.Deviations, effects);
        }

        ImmutableArray<Member> members = [.. ledger.Everyone.Select(MemberOf)];
        if (ledger.Request.IsCoordinated)
        {
            _coordinatorCall.Expect(0);
            _awaited = new Coordinate(_epoch, ledger.Model.Design, ledger.Request.Retries, members);
            effects.Send(Address.Coordinator, _awaited);
        }
        else
        {
            Collect(Agenda.Unsteered(members), effects);
        }
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_awaited is not null)
        {
            AwaitRuling(_awaited, sender, message, effects);
        }
        else if (message is Proposal proposal && sender.Subsystem is { } index)
        {
            Take(index, proposal, effects);
        }
        else if (message is Checked check && _underCheck is var (candidate, decay))
        {
            Settle(candidate, check.Refutations.IsEmpty ? candidate.Certified(decay) : candidate.Refuted(check.Refutations), effects);
        }
        else
        {
            ledger.Chase(_rollCall, sender, message, peer => _questions[peer], effects);
        }
    }

    private Member MemberOf(int index) => new(
        ledger.RevisionOf(index),
        IsMeasured: occasion.Measured.BinarySearch(index) >= 0,
        ledger.Model.Subsystems[index].Neighbours,
        ledger.InstalledOf(index)?.Row ?? [],
        ledger.InstalledOf(index)?.Level ?? 0);

    private void AwaitRuling(Coordinate task, Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Ruling ruling when ruling.Epoch == _epoch:
                (_awaited, _ruling) = (null, ruling);
                Collect(new Agenda(task.Members, ruling.Steering), effects);
                break;
            case GaveUp { Subsystem: { } index } gaveUp when gaveUp.Epoch == _epoch:
                ledger.GiveUpOn(Address.Of(index), gaveUp.Reason, effects);
                break;
            case GaveUp gaveUp when gaveUp.Epoch == _epoch:
                ledger.End(new RunFailed($"{gaveUp.Reason.TrimEnd('.')}."), effects);
                break;
            case BriefMe:
                effects.Send(Address.Coordinator, task);
                break;
            case Working working when sender == Address.Coordinator:
                _coordinatorCall.Hear(0, working);
                break;
            case Tick when _coordinatorCall.Tick(_ => effects.Send(Address.Coordinator, task)) is not null:
                ledger.GiveUpOn(Address.Coordinator, RollCall.NoAnswer, effects);
                break;
        }
    }

    private void Collect(Agenda agenda, Effects effects)
    {
        foreach (var index in agenda.Everyone.Where(agenda.NeedsNewRow))
        {
            _rollCall.Expect(index);
            effects.Send(Address.Of(index), _questions[index] = new Solve(_epoch, Round, agenda.ProblemOf(index)));
        }
    }

    private void Take(int index, Proposal proposal, Effects effects)
    {
        if (proposal.Key != _questions.GetValueOrDefault(index)?.Key || !_rollCall.Accept(index))
        {
            return;
        }

        _entries[index] = proposal.Design;
        if (_ruling is null)
        {
            _rollCall.ShowProgress(Phase.Design, Round, effects);
        }

        if (_rollCall.IsComplete)
        {
            Judge(new Candidate(ledger.Model, ledger.Design, occasion, _entries.ToImmutableSortedDictionary()), effects);
        }
    }

    private void Judge(Candidate candidate, Effects effects)
    {
        if (!candidate.IsFeasible)
        {
            Settle(candidate, candidate.Infeasible(), effects);
        }
        else if ((_ruling is null ? ProveByRowSums() : _ruling.Decay) is not { } decay)
        {
            Settle(candidate, candidate.Rejected(), effects);
        }
        else
        {
            _underCheck = (candidate, decay);
            effects.Events.Add(new PhaseEntered(Phase.Verify));
            effects.Jobs.Add(candidate.Check(decay));
        }
    }

    private DecayProof? ProveByRowSums() =>
        ComparisonMatrix.ProveByRowSums(
            [.. ledger.Everyone.Select(index => (_entries.GetValueOrDefault(index) ?? ledger.InstalledOf(index)!).Row)]);

    private void Settle(Candidate candidate, NetworkDesign design, Effects effects)
    {
        _underCheck = null;
        ledger.Design = design;
        ledger.Solves += _ruling?.Solves ?? _entries.Count;
        if (_epoch == 0)
        {
            ledger.EffortByRound = _ruling?.EffortByRound ?? [candidate.IsFeasible ? design.TotalEffort : double.NaN];
        }

        if (design.IsCertified)
        {
            ledger.Install(_epoch, candidate.Entries, effects);
        }

        done(effects);
    }
}
