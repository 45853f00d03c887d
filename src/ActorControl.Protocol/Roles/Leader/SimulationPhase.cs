using ActorControl.Control.Methods;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// The leader's part in a simulation: it releases laws to the plant, and sees each redesign to its end.
/// </summary>
/// <param name="state">The leader's memory.</param>
/// <param name="first">The entries of the design at time 0; none if it failed.</param>
internal sealed class SimulationPhase(RunState state, ImmutableArray<Proposal> first) : IPhase
{
    private readonly List<DesignTrigger> _triggers = [];

    /// <summary>
    /// Subsystems start a redesign on their own, so an entry may come before the plant's word that it has halted.
    /// </summary>
    private readonly List<Proposal> _early = [];
    private Release _release = new(0, [], Watcher.Nobody);
    private PendingReplies _reply = PendingReplies.From(Address.Plant, state.Request.Retries);
    private IPhase? _redesign;

    private bool IsJoint => state.Design.Policy == Policy.Joint;

    public void Begin(Effects effects) => Release(first, effects);

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_redesign is not null)
        {
            _redesign.Receive(sender, message, effects);
            return;
        }

        switch (message)
        {
            case Proposal proposal:
                _early.Add(proposal);
                break;
            case LawsWanted wanted when wanted.Serial == _release.Serial:
                Resend(wanted.Subsystems, effects);
                break;
            case Halted { Trigger: var trigger } when trigger.Serial > _release.Serial && IsInJointSet(trigger):
                Send(new Release(state.NextSerial(after: trigger.Serial), Laws: [], Watcher.Leader), effects);
                break;
            case Halted { Trigger: var trigger } when trigger.Serial > _release.Serial:
                Redesign(trigger, effects);
                break;
            case Simulated simulated:
                Finish(simulated, effects);
                break;
            case GaveUp gaveUp when gaveUp.Serial == _release.Serial:
                state.GiveUp(gaveUp, effects);
                break;
            default:
                // Asking a plant that is integrating whether it is alive is no part of the last redesign.
                effects.Cause = 0;
                state.Chase(_reply, sender == Address.Plant ? 0 : null, message, _ => _release, effects);
                break;
        }
    }

    private void Release(ImmutableArray<Proposal> accepted, Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Simulate));
        var serial = state.NextSerial(after: _triggers.LastOrDefault()?.Serial ?? 0);

        // A negotiated level does not follow from the subsystem's basis, so it needs a new one to watch that level by.
        foreach (var (index, _, entry, _) in !IsJoint && state.Model.Design.Method().Negotiates ? accepted : [])
        {
            var held = new LevelSet(entry.Lyapunov, entry.Level);
            state.Tell(index, state.BasisOf(index, serial) with { Held = held }, effects);
        }

        // The laws of a joint design come from the coordinator, so no subsystem has sent them.
        Resend(IsJoint ? [.. accepted.Select(entry => entry.Subsystem)] : [], effects);
        ReleasedLaw LawOf(Proposal entry) => new(entry.Subsystem, entry.Key, state.RevisionOf(entry.Subsystem));
        var watcher = accepted.IsEmpty ? Watcher.Nobody : IsJoint ? Watcher.Leader : Watcher.Subsystems;
        Send(new Release(serial, ImmutableArray.CreateRange(accepted, LawOf), watcher), effects);
    }

    private void Send(Release release, Effects effects)
    {
        (_redesign, _reply) = (null, PendingReplies.From(Address.Plant, state.Request.Retries));
        effects.Send(Address.Plant, _release = release);
    }

    private bool IsInJointSet(DesignTrigger trigger) =>
        state.Design.JointAt(trigger.Time)?.Contains(k => trigger.Deviations[k]) is true;

    private void Resend(ImmutableArray<int> subsystems, Effects effects)
    {
        _reply.Hear(0, new Working(WaitingFor: null));
        foreach (var entry in subsystems.Select(index => state.Accepted[index]))
        {
            effects.Send(Address.Plant, new Law(entry.Subsystem, entry.Key, entry.Design.Control));
        }
    }

    private void Redesign(DesignTrigger trigger, Effects effects)
    {
        _triggers.Add(trigger with { Deviations = [] });
        _redesign = state.NewDesignPhase(trigger, Release);
        _redesign.Begin(effects);
        Proposal[] early = [.. _early];
        _early.Clear();
        foreach (var proposal in early)
        {
            _redesign?.Receive(Address.Of(proposal.Subsystem), proposal, effects);
        }
    }

    private void Finish(Simulated simulated, Effects effects)
    {
        var isSampled = state.Model.Simulation.Control == ControlMode.Sampled;
        var result = state.Result with
        {
            ClosedLoop = simulated.ClosedLoop,
            OpenLoop = simulated.OpenLoop,
            LevelsBroken = isSampled && simulated.ClosedLoop is { } closedLoop ? LevelsBroken(closedLoop) : [],
        };
        state.End(new RunFinished(result, [.. _triggers.Select(trigger => trigger.Serial)]), effects);
    }

    /// <summary>
    /// Those above their level at a sample, and those that a redesign found above it although nothing had hit them.
    /// </summary>
    private ImmutableArray<int> LevelsBroken(Trajectory closedLoop)
    {
        if (IsJoint)
        {
            bool IsInside(double time, ImmutableArray<double> at) => state.Design.JointAt(time)!.Contains(k => at[k]);
            return closedLoop.Times.Zip(closedLoop.Deviations, IsInside).Contains(false) ? [.. state.Everyone] : [];
        }

        var drifted =
            from trigger in _triggers
            let disturbance = state.Model.Disturbances.First(each => each.Time == trigger.Time)
            from index in trigger.Measured
            where !state.Model.Subsystems[index].States.Any(disturbance.Add.ContainsKey)
            select index;
        var history = LevelHistory.Of(state.Design.Subsystems, state.Design.Redesigns, closedLoop);
        return [.. history.Exceeded().Union(drifted).Order()];
    }
}
