using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>A crash on purpose, which is no sign that the role is broken.</summary>
internal sealed class InjectedCrashException(bool takesGroup) : Exception("An injected crash.")
{
    /// <summary>Whether the subsystem's supervisor crashes with it.</summary>
    public bool TakesGroup => takesGroup;
}

/// <summary>
/// Spoils some of the deliveries in one process. The k-th message of each type is hit with a chance of about 1/k, up to
/// a fixed number per type. So every part of the protocol is hit, late rounds and samples too, and the faults stop.
/// </summary>
internal sealed class FaultInjector(FaultKinds kinds, int seed, IScheduler scheduler, Counters counters)
{
    public const int MostPerType = 16;

    private const double HighestChance = 0.3;
    private const double HitsPerEFold = 2.5;

    /// <summary>A restarted coordinator replays its negotiation, so each crash may cost a whole design.</summary>
    private const int MostCoordinatorCrashes = 2;

    private readonly ImmutableArray<FaultKinds> _kinds = Counters.Kinds.RemoveAll(kind => !kinds.HasFlag(kind));
    private readonly Dictionary<Type, (long Seen, int Hit)> _history = [];
    private readonly Random _random = new(seed);
    private readonly Lock _lock = new();
    private int _coordinatorCrashes;

    public void Deliver(Envelope envelope, IActorRef receiver)
    {
        lock (_lock)
        {
            var fault = Choose(envelope);
            counters.CountFault(fault);
            if (fault is FaultKinds.None or FaultKinds.Duplicate)
            {
                receiver.Tell(envelope, ActorRefs.NoSender);
            }

            if (fault is FaultKinds.Reorder or FaultKinds.Duplicate)
            {
                var delay = TimeSpan.FromMilliseconds(_random.Next(1, 60));
                scheduler.ScheduleTellOnce(delay, receiver, envelope, ActorRefs.NoSender);
            }

            if (fault is FaultKinds.Crash)
            {
                var takesGroup = envelope.To.Subsystem is not null && _random.Next(3) == 0;
                receiver.Tell(new Throw(new InjectedCrashException(takesGroup)), ActorRefs.NoSender);
            }
        }
    }

    private FaultKinds Choose(Envelope envelope)
    {
        var type = envelope.Message.GetType();
        var (seen, hit) = _history.GetValueOrDefault(type);
        var isHit = hit < MostPerType && _random.NextDouble() < Math.Min(HighestChance, HitsPerEFold / (seen + 1));
        var fault = isHit ? _kinds[_random.Next(_kinds.Length)] : FaultKinds.None;
        if (envelope.Message is Crashed || (fault == FaultKinds.Crash && !MayCrash(envelope.To)))
        {
            fault = FaultKinds.None;
        }

        _history[type] = (seen + 1, fault == FaultKinds.None ? hit : hit + 1);
        return fault;
    }

    private bool MayCrash(Address role) => role == Address.Coordinator
        ? _coordinatorCrashes++ < MostCoordinatorCrashes
        : role != Address.Plant && role != Address.Leader;
}
