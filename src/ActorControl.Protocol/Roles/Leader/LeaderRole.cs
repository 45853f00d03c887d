namespace ActorControl.Protocol;

/// <summary>One stretch of a run. It is begun once, and gets the leader's messages until it hands over.</summary>
internal interface IPhase : IRole
{
    void Begin(Effects effects);
}

/// <summary>
/// The leader. It starts each phase, learns when the network is quiet, and gathers the result. It never restarts.
/// </summary>
internal sealed class LeaderRole(RunRequest request) : IRole
{
    private const int CrashLimit = 5;

    private readonly RunState _state = new(request);
    private readonly Dictionary<Address, int> _crashes = [];
    private IPhase? _phase;

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_state.IsOver)
        {
            return;
        }

        switch (message)
        {
            case Start when _phase is null:
                Enter(
                    request.Goal == RunGoal.Lyapunov
                        ? new RegionPhase(_state, Finish)
                        : new ChoicePhase(_state, AfterDesign),
                    effects);
                break;
            case BriefMe when sender.Subsystem is { } index:
                effects.Send(sender, _state.BriefingOf(index));
                break;
            case Crashed crash:
                Count(crash, effects);
                break;
            default:
                _phase?.Receive(sender, message, effects);
                break;
        }
    }

    private void Enter(IPhase phase, Effects effects)
    {
        _phase = phase;
        phase.Begin(effects);
    }

    private void AfterDesign(ImmutableArray<Proposal> accepted, Effects effects)
    {
        if (request.Goal == RunGoal.Design)
        {
            Finish(effects);
        }
        else
        {
            Enter(new SimulationPhase(_state, accepted), effects);
        }
    }

    private void Finish(Effects effects) => _state.End(new RunFinished(_state.Result, RedesignCauses: []), effects);

    private void Count(Crashed crash, Effects effects)
    {
        if ((_crashes[crash.Role] = _crashes.GetValueOrDefault(crash.Role) + 1) >= CrashLimit)
        {
            _state.GiveUpOn(crash.Role, $"it failed {CrashLimit} times, last with \"{crash.Reason}\"", effects, crash);
        }
    }
}
