using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>The coordinator's part in one design: it gathers rows round by round, and rules on the cheapest valid round.</summary>
internal sealed class CoordinatedDesign(Coordinate task, ICoordinationPolicy policy) : IRole
{
    private readonly RollCall _rollCall = new(task.Members.Length, task.Retries);
    private readonly GuardedNegotiation _negotiation = new(policy, task.Options.MaxRounds);
    private readonly Solve?[] _questions = new Solve?[task.Members.Length];
    private readonly SubsystemReport[] _reports = new SubsystemReport[task.Members.Length];
    private readonly List<double> _effortByRound = [];
    private Agenda _agenda = Agenda.Unsteered(task.Members);
    private ValidRound? _best;
    private Message? _conclusion;
    private long _solves;

    public int Epoch => task.Epoch;

    private bool Negotiates => task.Options.Policy == Policy.Negotiated;

    private int Round => _effortByRound.Count;

    /// <summary>A policy needs everyone's report. Without one, rows that still hold are not solved for again.</summary>
    public void Begin(Effects effects) => Ask(_agenda.Everyone.Where(index => Negotiates || _agenda.NeedsNewRow(index)), effects);

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is Coordinate repeated && repeated.Epoch == Epoch)
        {
            effects.Send(Address.Plant, _conclusion ?? new Working(WaitingFor: null));
        }
        else if (_conclusion is null)
        {
            Gather(sender, message, effects);
        }
    }

    private void Gather(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case RowReport row when sender.Subsystem is { } index && row.Key == _questions[index]?.Key && _rollCall.Accept(index):
                _reports[index] = row.Report;
                _rollCall.ShowProgress(Phase.Design, Round, effects);
                while (_rollCall.IsComplete && _conclusion is null)
                {
                    CloseRound(effects);
                }

                break;
            case Working working when sender.Subsystem is { } index:
                _rollCall.Hear(index, working);
                break;
            case Tick when _rollCall.Tick(index => effects.Send(Address.Of(index), _questions[index]!)) is { } silent:
                Conclude(new GaveUp(Epoch, silent, RollCall.NoAnswer), effects);
                break;
        }
    }

    private void Ask(IEnumerable<int> subsystems, Effects effects)
    {
        foreach (var index in subsystems)
        {
            _rollCall.Expect(index);
            _solves++;
            effects.Send(Address.Of(index), _questions[index] = new Solve(Epoch, Round, _agenda.ProblemOf(index)));
        }
    }

    private void CloseRound(Effects effects)
    {
        ImmutableArray<SubsystemReport> reports = [.. _reports];
        KeepIfCheapest(reports);
        _effortByRound.Add(_best?.Effort ?? double.NaN);
        if (Negotiates && Round <= task.Options.MaxRounds && _negotiation.Next(reports) is { } steering)
        {
            var last = _agenda;
            _agenda = new Agenda(task.Members, steering);
            Ask(_agenda.ChangedSince(last), effects);
        }
        else
        {
            Conclude(_negotiation.Fault is { } fault ? new GaveUp(Epoch, Subsystem: null, fault) : Rule(), effects);
        }
    }

    private void KeepIfCheapest(ImmutableArray<SubsystemReport> reports)
    {
        int[] renewed = [.. _agenda.Everyone.Where(_agenda.NeedsNewRow)];
        if (!renewed.All(index => reports[index].IsFeasible))
        {
            return;
        }

        var effort = (Negotiates ? _agenda.Everyone : renewed).Sum(index => reports[index].Effort);
        if (_best is null || effort < _best.Effort)
        {
            _best = new ValidRound(_agenda, reports, effort);
        }
    }

    /// <summary>Without a valid round the ruling names round 0, whose reasons are those of the model as the user wrote it.</summary>
    private Ruling Rule()
    {
        var chosen = _best?.Agenda ?? Agenda.Unsteered(task.Members);
        var solvedAgain = chosen.ChangedSince(_agenda).Count(chosen.NeedsNewRow);
        return new Ruling(Epoch, chosen.Steering, _best is null ? null : Prove(_best), [.. _effortByRound], _solves + solvedAgain);
    }

    private DecayProof? Prove(ValidRound round)
    {
        var matrix = task.Members
            .Select((member, index) => round.Agenda.NeedsNewRow(index)
                ? (round.Reports[index].Row, round.Reports[index].Level)
                : (member.Row, member.Level))
            .ToArray();
        var proof = ComparisonMatrix.ProveHurwitz([.. matrix.Select(entry => entry.Row)], [.. matrix.Select(entry => entry.Level)]);
        return proof is not null && Rational.FromDouble(proof.Rate) >= task.Options.MinDecayRate ? proof : null;
    }

    private void Conclude(Message conclusion, Effects effects) => effects.Send(Address.Plant, _conclusion = conclusion);

    private sealed record ValidRound(Agenda Agenda, ImmutableArray<SubsystemReport> Reports, double Effort);
}
