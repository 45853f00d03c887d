using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace ActorControl.Actors;

/// <summary>
/// Carries the envelopes that leave this process. Those that queue up for one destination travel as one parcel, so a
/// broadcast costs a few frames and a lone message waits for nothing.
/// </summary>
/// <param name="partition">The group of each subsystem.</param>
/// <param name="groups">The shard region, which knows where each group lives.</param>
/// <param name="main">The inbox of the main process.</param>
/// <param name="registry">Who ends the run if a message is too large to carry.</param>
/// <param name="mostBytes">The largest message that a receiver holds.</param>
internal sealed class OutboxActor(
    Partition partition, ICanTell groups, ICanTell main, ICanTell registry, int mostBytes) : UntypedActor
{
    private const int ToMain = -1;

    private readonly Dictionary<int, List<Envelope>> _waiting = [];
    private readonly Cutter _cutter = new();

    protected override void OnReceive(object message)
    {
        if (message is Envelope envelope)
        {
            Collect(envelope);
            return;
        }

        foreach (var (destination, envelopes) in _waiting)
        {
            Dispatch(destination, envelopes);
        }

        _waiting.Clear();
    }

    private void Collect(Envelope envelope)
    {
        if (_waiting.Count == 0)
        {
            Self.Tell(new Flush());
        }

        var destination = envelope.To.Subsystem is { } subsystem
            ? partition.GroupOf[subsystem]
            : envelope.To.Group ?? ToMain;
        if (!_waiting.TryGetValue(destination, out var envelopes))
        {
            _waiting[destination] = envelopes = [];
        }

        envelopes.Add(envelope);
    }

    private void Dispatch(int destination, List<Envelope> envelopes)
    {
        foreach (var (parcel, bytes) in Parcels.Pack(envelopes, Math.Min(Parcels.UsualBytes, mostBytes)))
        {
            if (bytes.Length <= mostBytes)
            {
                Send(destination, _cutter.Cut(bytes));
            }
            else
            {
                var lone = parcel.Envelopes.Single();
                registry.Tell(new Oversize(lone.From, lone.To, bytes.Length), ActorRefs.NoSender);
            }
        }
    }

    private void Send(int destination, ImmutableArray<Piece> pieces)
    {
        foreach (var piece in pieces)
        {
            if (destination == ToMain)
            {
                main.Tell(piece, ActorRefs.NoSender);
            }
            else
            {
                var entity = destination.ToString(CultureInfo.InvariantCulture);
                groups.Tell(new ShardingEnvelope(entity, piece), ActorRefs.NoSender);
            }
        }
    }

    private sealed record Flush : ILocalMessage;
}

/// <summary>Opens the parcels for the leader, the plant and the coordinator.</summary>
internal sealed class InboxActor(LocalNode node) : UntypedActor
{
    public const string Name = "inbox";

    private readonly Reassembler _pieces = new();

    public static void Open(object message, Reassembler pieces, LocalNode node)
    {
        if (message is Piece piece && pieces.Add(piece) is Parcel parcel)
        {
            foreach (var envelope in parcel.Envelopes)
            {
                node.TryDeliver(envelope);
            }
        }
    }

    protected override void OnReceive(object message) => Open(message, _pieces, node);
}
