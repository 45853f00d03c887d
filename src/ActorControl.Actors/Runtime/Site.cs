using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>What the actors of one run share within one process: the way to each other, the solver threads and the counts.</summary>
internal sealed class Site : IDisposable
{
    private readonly IActorRef?[] _actors;
    private readonly FaultInjector? _faults;

    public Site(ActorSystem system, Partition partition, HostOptions options)
    {
        Partition = partition;
        Solvers = new SolverPool(options.Threads);
        _actors = new IActorRef?[Slot(Address.Of(partition.GroupOf.Length))];
        _faults = options.Faults == FaultKinds.None ? null : new FaultInjector(options.Faults, options.Seed, system.Scheduler, Counters);
    }

    public Partition Partition { get; }

    public SolverPool Solvers { get; }

    public Counters Counters { get; } = new();

    /// <summary>On a cluster, the actor that carries envelopes to other processes.</summary>
    public IActorRef Courier { get; set; } = ActorRefs.Nobody;

    /// <summary>Makes this the actor that plays the role, in place of any earlier one.</summary>
    public void Register(Address role, IActorRef actor) => Volatile.Write(ref _actors[Slot(role)], actor);

    public void Send(Envelope envelope)
    {
        if (!TryDeliver(envelope))
        {
            Courier.Tell(envelope, ActorRefs.NoSender);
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

    private static int Slot(Address role) => role.Code - Address.Coordinator.Code;
}
