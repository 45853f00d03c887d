using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// The design at time 0. It tries the model's methods in turn, and keeps the certified design of least effort. A model
/// that names a policy has just one.
/// </summary>
/// <param name="state">The leader's memory.</param>
/// <param name="done">Gets the entries that were accepted; none if every method failed.</param>
internal sealed class ChoicePhase(RunState state, Action<ImmutableArray<Proposal>, Effects> done) : IPhase
{
    /// <summary>The least share of the disturbance that is tried once all has failed.</summary>
    private const double LeastShare = 1.0 / 64;

    /// <summary>Fitted functions replace the regions' only if they leave less than this share of the effort.</summary>
    private const double FittedShare = 0.5;

    private readonly NetworkModel _model = state.Request.Model;
    private readonly IEnumerator<IDesignMethod> _methods = DesignMethods.ToTry(state.Request.Model).GetEnumerator();
    private readonly List<Outcome> _outcomes = [];
    private IPhase? _phase;

    private bool IsChoosing => _model.Design.Policy == Policy.Auto || _model.Design.FallsBack;

    private Outcome? Best => _outcomes.Where(each => each.Design.IsCertified).MinBy(each => each.Design.TotalEffort);

    /// <summary>A local problem that is too large is so under any comparison method and disturbance.</summary>
    private bool IsTooLarge =>
        _outcomes.Any(each => each.Design.Subsystems.Any(entry => entry.Failure is DesignFailure.TooLarge));

    public void Begin(Effects effects) => TryNext(effects);

    public void Receive(Address sender, Message message, Effects effects) => _phase?.Receive(sender, message, effects);

    private void TryNext(Effects effects)
    {
        var isSettled = Best is { } best
            && (best.Design.TotalEffort == 0 || best.Design.Policy == _model.Design.Policy);
        if (!isSettled && _methods.MoveNext() && (_methods.Current.Policy == Policy.Joint || !IsTooLarge))
        {
            Try(_model.With(_model.Design.Under(_methods.Current.Policy)), Record, effects);
        }
        else if (Best is null && IsChoosing && !IsTooLarge && _outcomes.All(each => each.Design.Policy != Policy.Joint))
        {
            // A joint design that fails knows its own share.
            TryShare(0.5, effects);
        }
        else
        {
            Conclude(effects);
        }
    }

    private void Try(NetworkModel model, Action<ImmutableArray<Proposal>, Effects> then, Effects effects)
    {
        (state.Model, state.Design, state.Accepted) = (model, NetworkDesign.Empty(model), []);
        var needsRegions = model.Design.Policy != Policy.Joint && state.Regions.Subsystems.IsEmpty;
        _phase = needsRegions
            ? new RegionPhase(state, later => Try(model, then, later))
            : state.NewDesignPhase(
                new(state.NextSerial(), Time: 0, model.InitialDeviations(), [.. state.Everyone]), then);
        _phase.Begin(effects);
    }

    private void Record(ImmutableArray<Proposal> accepted, Effects effects)
    {
        _outcomes.Add(new(state.Model, state.Design, accepted, state.EffortByRound));
        var mayFit = IsChoosing && !IsTooLarge && state.Design.Policy != Policy.Joint
            && Best?.Design.Policy != Policy.Joint
            && FittedFunctions.MayHelp(state.Model, state.Regions, state.Design);
        if (mayFit)
        {
            var first = state.Design;
            state.Fitted = FittedFunctions.Of(state.Model, state.Regions);
            state.EffortToBeat = first.IsCertified ? FittedShare * first.TotalEffort : double.PositiveInfinity;
            Try(state.Model, RecordFitted, effects);
        }
        else
        {
            TryNext(effects);
        }
    }

    private void RecordFitted(ImmutableArray<Proposal> accepted, Effects effects)
    {
        void Replace(ImmutableArray<Proposal> entries, Effects later)
        {
            _outcomes[^1] = new(state.Model, state.Design, entries, state.EffortByRound);
            TryNext(later);
        }

        var hasWon = state.Design.IsCertified && state.Design.TotalEffort < state.EffortToBeat;
        state.EffortToBeat = null;
        if (hasWon)
        {
            Replace(accepted, effects);
            return;
        }

        // The subsystems watch the levels of the last design, so a simulation needs the first one made again.
        state.Fitted = [];
        if (_outcomes[^1].Design.IsCertified && state.Request.Goal == RunGoal.Simulate)
        {
            Try(state.Model, Replace, effects);
        }
        else
        {
            TryNext(effects);
        }
    }

    private void TryShare(double share, Effects effects)
    {
        void Judge(ImmutableArray<Proposal> accepted, Effects later)
        {
            if (accepted.IsEmpty && share > LeastShare)
            {
                TryShare(share / 2, later);
            }
            else
            {
                Conclude(later, accepted.IsEmpty ? null : new NetworkFailure.OnlyShare(share));
            }
        }

        Try(_model.WithDisturbancesScaled(share).With(_model.Design.Under(Policy.Hurwitz)), Judge, effects);
    }

    /// <summary>Where all failed, the result is that of a method whose reasons name the subsystems at fault.</summary>
    private void Conclude(Effects effects, Failure? share = null)
    {
        var joint = _outcomes.Find(each => each.Design.Policy == Policy.Joint);
        var chosen = Best ?? _outcomes.Find(each => each != joint) ?? joint!;
        (state.Model, state.Design, state.Accepted, state.EffortByRound) = chosen;
        if (!chosen.Design.IsCertified)
        {
            state.Design = chosen.Design with { Failure = share ?? joint?.Design.Failure ?? chosen.Design.Failure };
        }

        var isChoice = _model.Design.Policy == Policy.Auto || _outcomes.Count > 1;
        state.Attempts = isChoice ? [.. _outcomes.Select(each => PolicyAttempt.Of(each.Design))] : [];
        if (chosen == joint && chosen.Design.IsCertified)
        {
            effects.Events.Add(new JointDesignAccepted(chosen.Accepted));
        }

        done(chosen.Accepted, effects);
    }

    private sealed record Outcome(
        NetworkModel Model, NetworkDesign Design, ImmutableArray<Proposal> Accepted, ImmutableArray<double> Efforts);
}
