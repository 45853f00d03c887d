using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>Plays one role of the protocol: feeds it messages, and carries out its effects. A restart makes a blank role.</summary>
/// <param name="address">The role's address.</param>
/// <param name="create">Makes the role.</param>
/// <param name="site">What the actors of this process share.</param>
/// <param name="tickPeriod">The time between ticks; zero for none.</param>
internal sealed class RoleActor(Address address, Func<IRole> create, Site site, TimeSpan tickPeriod) : UntypedActor, IDisposable
{
    private static readonly Prompt NextTick = new(new Tick());

    private readonly IRole _role = create();
    private readonly Effects _effects = new();
    private readonly CancellationTokenSource _jobs = new();
    private ICancelable? _timer;

    /// <summary>Starts the actor as a child, and makes it reachable under its address.</summary>
    public static IActorRef Spawn(IActorRefFactory parent, Address address, Func<IRole> create, Site site, TimeSpan tickPeriod = default)
    {
        var actor = parent.ActorOf(Props.Create<RoleActor>(address, create, site, tickPeriod), address.ToString());
        site.Register(address, actor);
        return actor;
    }

    /// <summary>Akka calls this when the actor stops or restarts.</summary>
    public void Dispose() => _jobs.Dispose();

    protected override void PreStart() => AwaitTick();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Envelope envelope:
                Step(envelope.From, envelope.Message);
                break;
            case Prompt { Message: Tick tick }:
                Step(address, tick);
                AwaitTick();
                break;
            case Prompt prompt:
                Step(address, prompt.Message);
                break;
            case Throw failure:
                ExceptionDispatchInfo.Throw(failure.Exception);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    /// <summary>The plant counts real failures, because it outlives every supervisor, and ends the run if they recur.</summary>
    protected override void PreRestart(Exception reason, object message)
    {
        site.Counters.CountRestarts(1);
        if (reason is not InjectedCrashException)
        {
            site.Send(new Envelope(address, Address.Plant, new Crashed(address, reason.GetBaseException().Message)));
        }

        base.PreRestart(reason, message);
    }

    protected override void PostStop()
    {
        _timer?.Cancel();
        _jobs.Cancel();
    }

    private void Step(Address sender, Message message)
    {
        _role.Receive(sender, message, _effects);
        foreach (var news in _effects.Events)
        {
            Context.Parent.Tell(new Reported(news, Stopwatch.GetTimestamp()));
        }

        site.Counters.CountMessages(_effects.Sends.Count);
        foreach (var (to, outgoing) in _effects.Sends)
        {
            site.Send(new Envelope(address, to, outgoing));
        }

        foreach (var job in _effects.Jobs)
        {
            Launch(job, Self);
        }

        _effects.Clear();
    }

    private void Launch(Job job, IActorRef self) => site.Solvers.Run(
        parallel =>
        {
            try
            {
                self.Tell(new Prompt(job.Run(parallel)), ActorRefs.NoSender);
            }
            catch (Exception exception) when (!parallel.CancellationToken.IsCancellationRequested)
            {
                self.Tell(new Throw(exception), ActorRefs.NoSender);
            }
        },
        _jobs.Token);

    /// <summary>One tick at a time: ticks that piled up behind a busy role would look like a long silence.</summary>
    private void AwaitTick()
    {
        if (tickPeriod > TimeSpan.Zero)
        {
            _timer = Context.System.Scheduler.ScheduleTellOnceCancelable(tickPeriod, Self, NextTick, Self);
        }
    }
}
