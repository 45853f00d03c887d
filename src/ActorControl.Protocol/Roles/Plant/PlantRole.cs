using ActorControl.Control.Simulation;

namespace ActorControl.Protocol;

/// <summary>One stretch of the plant's work. It is begun once, and gets the plant's messages until it hands over.</summary>
internal interface IStage : IRole
{
    void Begin(Effects effects);
}

/// <summary>The plant: the one party that is never restarted. It leads the run from stage to stage.</summary>
internal sealed class PlantRole(RunRequest request) : IRole
{
    private const int CrashLimit = 5;

    private readonly Ledger _ledger = new(request);
    private readonly Dictionary<Address, int> _crashes = [];
    private IStage? _stage;
    private Trajectory? _closedLoop;
    private ImmutableArray<int> _levelsBroken = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_ledger.IsOver)
        {
            return;
        }

        switch (message)
        {
            case Start when _stage is null:
                Enter(request.Regions is null ? new RegionStage(_ledger, AfterRegions) : FirstDesign(), effects);
                break;
            case BriefMe when sender.Subsystem is { } index:
                effects.Send(sender, _ledger.BriefingOf(index));
                break;
            case Crashed crash:
                Count(crash, effects);
                break;
            case OpenLoopRun run:
                Finish(run.Trajectory, effects);
                break;
            default:
                _stage?.Receive(sender, message, effects);
                break;
        }
    }

    private void Enter(IStage stage, Effects effects)
    {
        _stage = stage;
        stage.Begin(effects);
    }

    private DesignStage FirstDesign() =>
        new(_ledger, new Occasion(Time: 0, request.Model.InitialDeviations(), [.. _ledger.Everyone]), AfterDesign);

    private void AfterRegions(Effects effects)
    {
        if (request.Goal == RunGoal.Lyapunov)
        {
            Finish(openLoop: null, effects);
        }
        else
        {
            Enter(FirstDesign(), effects);
        }
    }

    private void AfterDesign(Effects effects)
    {
        if (request.Goal == RunGoal.Design)
        {
            Finish(openLoop: null, effects);
            return;
        }

        effects.Events.Add(new PhaseEntered(Phase.Simulate));
        if (_ledger.Design.IsCertified)
        {
            Enter(new SimulationStage(_ledger, AfterClosedLoop), effects);
        }
        else
        {
            effects.Jobs.Add(new OpenLoopJob(request.Model));
        }
    }

    private void AfterClosedLoop(Trajectory closedLoop, ImmutableArray<int> levelsBroken, Effects effects)
    {
        (_closedLoop, _levelsBroken) = (closedLoop, levelsBroken);
        effects.Jobs.Add(new OpenLoopJob(request.Model));
    }

    private void Finish(Trajectory? openLoop, Effects effects)
    {
        var result = new RunResult(request.Model, _ledger.Regions, _ledger.Design)
        {
            ClosedLoop = _closedLoop,
            OpenLoop = openLoop,
            LevelsBroken = _levelsBroken,
            EffortByRound = _ledger.EffortByRound,
            Statistics = new RunStatistics { Solves = _ledger.Solves },
        };
        _ledger.End(new RunFinished(result), effects);
    }

    private void Count(Crashed crash, Effects effects)
    {
        if ((_crashes[crash.Role] = _crashes.GetValueOrDefault(crash.Role) + 1) >= CrashLimit)
        {
            _ledger.GiveUpOn(crash.Role, $"it failed {CrashLimit} times, last with \"{crash.Reason}\"", effects);
        }
    }
}
