using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>The top of one run: supervises the leader, the plant, the coordinator and this process's groups.</summary>
internal sealed class RunSupervisor(Run run, LocalNode node, int localGroups) : UntypedActor
{
    private readonly PhaseClock _clock = new();
    private readonly Queue<IActorRef> _running = [];
    private IActorRef _leader = ActorRefs.Nobody;
    private IActorRef _plant = ActorRefs.Nobody;
    private int _presentGroups;

    protected override void PreStart()
    {
        _leader = Spawn(Address.Leader, Props.Create<LeaderActor>(run, node));
        if (run.Request.Goal == RunGoal.Simulate)
        {
            _plant = Spawn(Address.Plant, Props.Create<PlantActor>(run, node));
        }

        if (run.Request.IsCoordinated)
        {
            Spawn(Address.Coordinator, Props.Create<CoordinatorActor>(run, node));
        }

        for (var group = 0; group < localGroups; group++)
        {
            Spawn(Address.OfGroup(group), Props.Create<GroupActor>(group, node)).Tell(new GroupReady());
        }

        StartOnceAllArePresent();
    }

    protected override SupervisorStrategy SupervisorStrategy() => new QuietStrategy((child, failure) =>
    {
        // No peer can rebuild the state of the leader or the plant, and an actor that cannot start never will.
        if (!child.Equals(_leader) && !child.Equals(_plant) && failure is not ActorInitializationException)
        {
            return Directive.Restart;
        }

        var reason = $"The actor '{child.Path.Name}' failed: {failure.GetBaseException().Message}";
        run.Fail(new RunFailedException(reason, failure));
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case GroupReady:
                _presentGroups++;
                StartOnceAllArePresent();
                break;
            case Reported reported:
                Handle(reported.Event, reported.Timestamp);
                break;
            case Halt or Terminated:
                StopNext();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop() =>
        run.Fail(new RunFailedException("The actor system stopped before the run was over."));

    private IActorRef Spawn(Address role, Props props)
    {
        var child = node.Spawn(Context, role, props);
        _running.Enqueue(child);
        return child;
    }

    /// <summary>
    /// One child at a time, because the messages that stop a million actors at once would be the peak of memory.
    /// </summary>
    private void StopNext()
    {
        var next = _running.TryDequeue(out var child) ? Context.Watch(child) : Self;
        Context.Stop(next);
    }

    private void StartOnceAllArePresent()
    {
        if (_presentGroups == localGroups)
        {
            _leader.Tell(new FromHost(new Start()));
        }
    }

    /// <summary>The exception itself if the role ran in this process, and else its text.</summary>
    private Exception? CauseOf(Crashed? crash) => crash is null
        ? null
        : node.LastFailures.GetValueOrDefault(crash.Role) ?? new RunFailedException($"On a worker: {crash.Details}");

    private void Handle(RunEvent news, long timestamp)
    {
        switch (news)
        {
            case RunFinished { Result: var result } finished:
                var timed = result with { Statistics = _clock.Stop(result.Statistics, timestamp) };
                run.Finish(finished with { Result = timed });
                break;
            case RunFailed failed:
                run.Fail(new RunFailedException(failed.Reason, CauseOf(failed.Crash)));
                break;
            case PhaseEntered entered:
                node.Log.Entered(entered.Phase);
                _clock.Enter(entered.Phase, timestamp);
                run.Report(news);
                break;
            default:
                run.Report(news);
                break;
        }
    }
}
