using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>The top of one run: supervises the plant, the coordinator and the groups of this process, and reports the outcome.</summary>
internal sealed class RootActor(Run run, Site site, int localGroups) : UntypedActor
{
    private readonly PhaseClock _clock = new();
    private IActorRef _plant = ActorRefs.Nobody;
    private int _presentGroups;

    protected override void PreStart()
    {
        _plant = RoleActor.Spawn(Context, Address.Plant, () => run.Cast.Plant(run.Request), site, run.TickPeriod);
        if (run.Request.IsCoordinated)
        {
            RoleActor.Spawn(Context, Address.Coordinator, run.Cast.Coordinator, site, run.TickPeriod);
        }

        for (var group = 0; group < localGroups; group++)
        {
            Context.ActorOf(Props.Create<GroupActor>(group, run.Cast.Subsystem, site), $"group-{group}").Tell(new Muster());
        }

        StartOnceAllArePresent();
    }

    protected override SupervisorStrategy SupervisorStrategy() => new QuietStrategy((child, failure) =>
    {
        // The plant's state is the one thing that no peer can rebuild, and an actor that cannot start never will.
        if (!child.Equals(_plant) && failure is not ActorInitializationException)
        {
            return Directive.Restart;
        }

        run.Fail(new RunFailedException($"The actor '{child.Path.Name}' failed: {failure.GetBaseException().Message}", failure));
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Muster:
                _presentGroups++;
                StartOnceAllArePresent();
                break;
            case Reported reported:
                Handle(reported.Event, reported.Timestamp);
                break;
            case Halt:
                Context.Stop(Self);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop() => run.Fail(new RunFailedException("The actor system stopped before the run was over."));

    private void StartOnceAllArePresent()
    {
        if (_presentGroups == localGroups)
        {
            _plant.Tell(new Prompt(new Start()));
        }
    }

    private void Handle(RunEvent news, long timestamp)
    {
        switch (news)
        {
            case RunFinished { Result: var result }:
                run.Finish(result with { Statistics = _clock.Stop(result.Statistics, timestamp) });
                break;
            case RunFailed failed:
                run.Fail(new RunFailedException(failed.Reason));
                break;
            case PhaseEntered entered:
                _clock.Enter(entered.Phase, timestamp);
                run.Report(news);
                break;
            default:
                run.Report(news);
                break;
        }
    }
}
