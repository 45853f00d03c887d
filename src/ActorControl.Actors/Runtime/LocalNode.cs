using System.Collections.Concurrent;
using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>
/// What the actors of one run share within one process: the way to each other, the solver threads and the counts.
/// </summary>
internal sealed class LocalNode : IDisposable
{
    private readonly IActorRef?[] _actors;
    private readonly FaultInjector? _faults;

    public LocalNode(ActorSystem system, Partition partition, HostOptions options)
    {
        (Partition, Variant, Log) = (partition, options.Variant, new RunLog(options.LoggerFactory));
        Solvers = new SolverPool(options.Threads);
        _actors = new IActorRef?[Slot(Address.Of(partition.GroupOf.Length))];
        _faults = options.Faults == FaultKinds.None
            ? null
            : new FaultInjector(options.Faults, options.Seed, system.Scheduler, Counters);
    }

    public Partition Partition { get; }

    /// <inheritdoc cref="HostOptions.Variant"/>
    public Func<Address, IRole, IRole>? Variant { get; }

    public RunLog Log { get; }

    /// <summary>What each role last threw, so that a run that gives up on it can keep the cause.</summary>
    public ConcurrentDictionary<Address, Exception> LastFailures { get; } = [];

    public SolverPool Solvers { get; }

    public Counters Counters { get; } = new();

    /// <summary>On a cluster, the actor that carries envelopes to other processes.</summary>
    public IActorRef Outbox { get; set; } = ActorRefs.Nobody;

    /// <summary>Makes this the actor that plays the role, in place of any earlier one.</summary>
    public void Register(Address role, IActorRef actor) => Volatile.Write(ref _actors[Slot(role)], actor);

    /// <summary>Starts the actor as a child, and makes it reachable under its address.</summary>
    public IActorRef Spawn(IActorRefFactory parent, Address role, Props props)
    {
        var actor = parent.ActorOf(props, role.ToString());
        Register(role, actor);
        return actor;
    }

    public void Send(Envelope envelope)
    {
        if (!TryDeliver(envelope))
        {
            Outbox.Tell(envelope, ActorRefs.NoSender);
        }
    }

    /// <summary>Hands the envelope straight to its receiver, if that lives in this process.</summary>
    public bool TryDeliver(Envelope envelope)
    {
        if (Volatile.Read(ref _actors[Slot(envelope.To)]) is not { } receiver)
        {
            return false;
        }

        if (_faults is null)
        {
            receiver.Tell(envelope, ActorRefs.NoSender);
        }
        else
        {
            _faults.Deliver(envelope, receiver);
        }

        return true;
    }

    public void Dispose() => Solvers.Dispose();

    private int Slot(Address role) => role.Slot(Partition.Groups.Length);
}
