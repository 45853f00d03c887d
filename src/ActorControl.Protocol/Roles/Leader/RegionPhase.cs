using ActorControl.Certificates;

namespace ActorControl.Protocol;

/// <summary>Briefs every subsystem, and waits until each has found its Lyapunov function.</summary>
internal sealed class RegionPhase(RunState state, Action<Effects> done) : IPhase
{
    private readonly PendingReplies _replies = state.NewPendingReplies();
    private readonly Region[] _regions = new Region[state.Model.Subsystems.Length];

    public void Begin(Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Lyapunov));
        foreach (var index in state.Everyone)
        {
            _replies.Expect(index);
            effects.Send(Address.Of(index), state.BriefingOf(index));
        }
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is not RegionFound found || sender.Subsystem is not { } index || !_replies.Accept(index))
        {
            state.Chase(_replies, sender.Subsystem, message, state.BriefingOf, effects);
            return;
        }

        _regions[index] = found.Region;
        _replies.ShowProgress(Phase.Lyapunov, round: 0, effects);
        if (_replies.IsComplete)
        {
            state.Regions = new NetworkRegions(state.Model, [.. _regions]);
            done(effects);
        }
    }
}
