using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>
/// Supervises the subsystems of one group, and passes the plant's broadcasts on to them. They restart with it.
/// </summary>
internal class GroupActor(int group, LocalNode node) : ProtocolActor(Address.OfGroup(group), new GroupRole(), node)
{
    private ImmutableArray<int> Members => Node.Partition.Groups[group];

    protected override void PreStart()
    {
        foreach (var member in Members)
        {
            Node.Spawn(Context, Address.Of(member), Props.Create<SubsystemActor>(member, Node));
        }

        Node.Register(Address, Self);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        Node.Counters.CountRestarts(Members.Length);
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
        if (message is GroupReady)
        {
            Sender.Tell(message);
        }
        else
        {
            base.OnReceive(message);
        }
    }
}
