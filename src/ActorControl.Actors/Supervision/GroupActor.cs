using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>Supervises the subsystems of one group. When it restarts, they all start blank.</summary>
internal class GroupActor(int group, Func<IRole> createSubsystem, Site site) : UntypedActor
{
    protected Site Site => site;

    protected override void PreStart()
    {
        foreach (var member in site.Partition.Groups[group])
        {
            RoleActor.Spawn(Context, Address.Of(member), createSubsystem, site);
        }
    }

    protected override void PreRestart(Exception reason, object message)
    {
        site.Counters.CountRestarts(1 + site.Partition.Groups[group].Length);
        base.PreRestart(reason, message);
    }

    protected override SupervisorStrategy SupervisorStrategy() => new QuietStrategy((_, failure) => failure switch
    {
        InjectedCrashException { TakesGroup: true } => Directive.Escalate,
        ActorInitializationException => Directive.Escalate,
        _ => Directive.Restart,
    });

    protected override void OnReceive(object message)
    {
        if (message is Muster)
        {
            Sender.Tell(message);
        }
        else
        {
            Unhandled(message);
        }
    }
}
