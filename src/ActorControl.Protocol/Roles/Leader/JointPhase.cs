using ActorControl.Certificates;
using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>One joint design or redesign, as the leader sees it: it asks the coordinator, and waits.</summary>
/// <param name="state">The leader's memory.</param>
/// <param name="trigger">What calls for the design.</param>
/// <param name="done">Gets every subsystem's entry; none if the design failed.</param>
internal sealed class JointPhase(
    RunState state, DesignTrigger trigger, Action<ImmutableArray<Proposal>, Effects> done) : IPhase
{
    private readonly DesignJointly _task = new(state.Model, state.Design, trigger);
    private readonly PendingReplies _reply = PendingReplies.From(Address.Coordinator, state.Request.Retries);

    public void Begin(Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Design));
        effects.Send(Address.Coordinator, _task);
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case JointRuling ruling when ruling.Serial == trigger.Serial:
                Settle(ruling.Design, effects);
                break;
            case BriefMe:
                effects.Send(Address.Coordinator, _task);
                break;
            default:
                state.Chase(_reply, sender == Address.Coordinator ? 0 : null, message, _ => _task, effects);
                break;
        }
    }

    private void Settle(NetworkDesign design, Effects effects)
    {
        var key = new ProblemKey(new OfferKey(trigger.Serial, Steering.None), Neighbours: []);
        var entries = _task.IsFirst ? design.Subsystems : design.Redesigns[^1].Subsystems.Values;
        ImmutableArray<Proposal> accepted = design.IsCertified
            ? [.. entries.Select((entry, index) => new Proposal(index, key, entry, Assumed: []))]
            : [];
        (state.Design, state.Accepted) = (design, design.IsCertified ? accepted : state.Accepted);
        if (_task.IsFirst)
        {
            state.EffortByRound = [design.IsCertified ? design.TotalEffort : double.NaN];
        }
        else if (design.IsCertified)
        {
            effects.Events.Add(new JointDesignAccepted(accepted));
        }

        done(accepted, effects);
    }
}
