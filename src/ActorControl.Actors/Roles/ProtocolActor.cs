using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>
/// What the actors share: each feeds messages to its pure role, and carries out the effects. A restart is blank.
/// </summary>
/// <param name="address">The role's address.</param>
/// <param name="role">The role.</param>
/// <param name="node">What the actors of this process share.</param>
internal abstract class ProtocolActor(Address address, IRole role, LocalNode node) : UntypedActor, IDisposable
{
    /// <summary>A step ends before its thread takes another, so a million actors need only a few of these.</summary>
    [ThreadStatic]
    private static Effects? _effects;

    private readonly IRole _role = node.Variant?.Invoke(address, role) ?? role;
    private readonly CancellationTokenSource _jobs = new();

    protected LocalNode Node => node;

    protected Address Address => address;

    /// <summary>The <see cref="Effects.Cause"/> of the latest step.</summary>
    protected int LastCause { get; private set; }

    /// <summary>Akka calls this when the actor stops or restarts.</summary>
    public void Dispose() => _jobs.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Envelope envelope:
                Step(envelope.From, envelope.Message, envelope.Cause);
                break;
            case FromHost local:
                Step(address, local.Message, local.Cause);
                break;
            case Throw failure:
                ExceptionDispatchInfo.Throw(failure.Exception);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    /// <summary>
    /// The leader counts real failures, because it outlives every supervisor, and ends the run if they recur.
    /// </summary>
    protected override void PreRestart(Exception reason, object message)
    {
        node.Counters.CountRestarts(1);
        if (reason is InjectedCrashException)
        {
            node.Log.InjectedCrash(address);
        }
        else
        {
            node.Log.Restarting(address, reason);
            node.LastFailures[address] = reason;
            var crash = new Crashed(address, reason.GetBaseException().Message, reason.ToString());
            node.Send(new Envelope(address, Address.Leader, crash));
        }

        base.PreRestart(reason, message);
    }

    protected override void PostStop() => _jobs.Cancel();

    protected void Step(Address sender, Message message, int cause)
    {
        // Taken while in use, so that a step which throws leaves nothing behind for the next actor.
        (var effects, _effects) = (_effects ?? new Effects(), null);
        effects.Cause = cause;
        _role.Receive(sender, message, effects);
        LastCause = effects.Cause;
        foreach (var news in effects.Events)
        {
            Context.Parent.Tell(new Reported(news, Stopwatch.GetTimestamp()));
        }

        node.Counters.CountStep(effects);
        foreach (var (to, outgoing) in effects.Sends)
        {
            node.Log.Sent(address, to, outgoing, isReminder: message is Tick);
            node.Send(new Envelope(address, to, outgoing, effects.Cause));
        }

        foreach (var job in effects.Jobs)
        {
            Launch(job, effects.Cause, Self);
        }

        effects.Clear();
        _effects = effects;
    }

    /// <summary>The work runs off the actors' threads, and returns as a message.</summary>
    private void Launch(Job job, int cause, IActorRef self) => node.Solvers.Run(
        parallel =>
        {
            try
            {
                var result = node.Log.SolverObserver(address) is { } observer
                    ? job.RunObserved(parallel, observer)
                    : job.Run(parallel);
                node.Counters.CountCheck(result.CheckTime / node.Solvers.MaximumConcurrencyLevel);
                self.Tell(new FromHost(result, cause), ActorRefs.NoSender);
            }
            catch (Exception exception) when (!parallel.CancellationToken.IsCancellationRequested)
            {
                self.Tell(new Throw(exception), ActorRefs.NoSender);
            }
        },
        _jobs.Token);
}
