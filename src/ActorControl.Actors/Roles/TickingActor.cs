using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>An actor whose role waits for answers, and so needs ticks to know when to ask again.</summary>
internal abstract class TickingActor(Address address, IRole role, LocalNode node, TimeSpan period)
    : ProtocolActor(address, role, node)
{
    private static readonly FromHost NextTick = new(new Tick());

    private ICancelable? _timer;

    protected override void PreStart() => AwaitTick();

    protected override void OnReceive(object message)
    {
        if (message is FromHost { Message: Tick tick })
        {
            Step(Address, tick, LastCause);
            AwaitTick();
        }
        else
        {
            base.OnReceive(message);
        }
    }

    protected override void PostStop()
    {
        _timer?.Cancel();
        base.PostStop();
    }

    /// <summary>One tick at a time: ticks that piled up behind a busy role would look like a long silence.</summary>
    private void AwaitTick() =>
        _timer = Context.System.Scheduler.ScheduleTellOnceCancelable(period, Self, NextTick, Self);
}
