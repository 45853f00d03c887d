using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// The coordinator's part in one design: it gathers rows round by round, and rules on the best round.
/// </summary>
internal sealed class CoordinatedDesign(Coordinate task, ICoordinationPolicy policy) : ICoordinatorTask
{
    private readonly PendingReplies _replies = new(task.Members.Length, Address.Of, task.Retries);
    private readonly GuardedNegotiation _negotiation = new(policy, task.Options.MaxRounds);

    /// <summary>A subsystem far from a disturbance is not asked, and its installed row speaks for it.</summary>
    private readonly SubsystemReport?[] _reports = [.. task.Members.Select(member => member.Installed)];
    private readonly List<double> _effortByRound = [];
    private Round _round = Round.Unsteered(task.Members);
    private ClosedRound? _best;
    private Message? _conclusion;

    public int Serial => task.Serial;

    private bool Negotiates => task.Options.Method().Negotiates;

    private int RoundNumber => _effortByRound.Count;

    /// <summary>
    /// The proof that releases these rows; null if one is missing, or they do not decay at the least rate.
    /// </summary>
    public static DecayProof? Prove(IReadOnlyList<SubsystemReport> reports, DesignOptions options)
    {
        var (rows, levels) = (reports.Select(each => each.Row), reports.Select(each => each.Level));
        var proof = reports.All(each => each.IsFeasible) ? options.Method().ProveDecay([.. rows], [.. levels]) : null;
        return proof is not null && Rational.FromDouble(proof.Rate) >= options.MinDecayRate ? proof : null;
    }

    /// <summary>
    /// A negotiation also needs to know what its first moves would cost those who depend on the movers.
    /// </summary>
    public void Begin(Effects effects) =>
        Ask(Negotiates ? _round.NearNewRows() : _round.Everyone.Where(_round.NeedsNewRow), effects);

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is Coordinate repeated && repeated.Serial == Serial)
        {
            effects.Send(Address.Leader, _conclusion ?? new Working(WaitingFor: null));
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
            case RowReport row
                when sender.Subsystem is { } index && row.Key == _round.ProblemOf(index) && _replies.Accept(index):
                _reports[index] = row.Report;
                _replies.ShowProgress(Phase.Design, RoundNumber, effects);
                while (_replies.IsComplete && _conclusion is null)
                {
                    CloseRound(effects);
                }

                break;
            case Working working when sender.Subsystem is { } index:
                _replies.Hear(index, working);
                break;
            case Tick when _replies.Tick(RequestTo, effects) is { } silent:
                Conclude(new GaveUp(Serial, silent, PendingReplies.NoAnswer), effects);
                break;
        }
    }

    private Solve RequestTo(int subsystem) => new(RoundNumber, _round.ProblemOf(subsystem));

    private void Ask(IEnumerable<int> subsystems, Effects effects)
    {
        foreach (var index in subsystems)
        {
            _replies.Expect(index);
            effects.Send(Address.Of(index), RequestTo(index));
        }
    }

    private void CloseRound(Effects effects)
    {
        ImmutableArray<SubsystemReport> reports = [.. _reports.Select(report => report!)];
        var closed = new ClosedRound(_round, [.. _round.Everyone.Select(index => InForce(index, reports[index]))]);
        _best = _best is null || closed.IsBetterThan(_best) ? closed : _best;
        _effortByRound.Add(_best.Failures == 0 ? _best.Effort : double.NaN);
        if (Negotiates && RoundNumber <= task.Options.MaxRounds && _negotiation.Next(reports) is { } steering)
        {
            _round = new Round(task.Members, steering);
            Ask(_round.ChangedSince(closed.Round), effects);
        }
        else
        {
            Conclude(_negotiation.Fault is { } fault ? new GaveUp(Serial, Culprit: null, fault) : Rule(_best), effects);
        }
    }

    /// <summary>A row that still holds stays in force, whatever a new solve would give.</summary>
    private SubsystemReport InForce(int subsystem, SubsystemReport latest) =>
        _round.NeedsNewRow(subsystem) ? latest : task.Members[subsystem].Installed!;

    private Ruling Rule(ClosedRound best) =>
        new(Serial, best.Round.Steering, Prove(best.Reports, task.Options), [.. _effortByRound]);

    private void Conclude(Message conclusion, Effects effects) =>
        effects.Send(Address.Leader, _conclusion = conclusion);

    private sealed record ClosedRound(Round Round, ImmutableArray<SubsystemReport> Reports)
    {
        public int Failures { get; } = Reports.Count(report => !report.IsFeasible);

        public double Effort { get; } = Reports.Sum(report => report.Effort);

        /// <summary>
        /// Among failed rounds the earliest with fewest failures wins, so that the reasons name only those at fault.
        /// </summary>
        public bool IsBetterThan(ClosedRound other) =>
            Failures < other.Failures || (Failures == 0 && Effort < other.Effort);
    }
}
