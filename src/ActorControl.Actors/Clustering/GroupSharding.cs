using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace ActorControl.Actors;

/// <summary>Cluster sharding with one group of subsystems as each shard's one entity.</summary>
internal static class GroupSharding
{
    private const string TypeName = "groups";

    /// <summary>
    /// Starts this process's shard region and its outbox. The placement is consulted only in the main process.
    /// </summary>
    public static Task<IActorRef> StartAsync(ActorSystem system, LocalNode node, NodeAddress main, Placement placement)
    {
        var groups = system.ActorSelection($"/system/sharding/{TypeName}");
        var inbox = system.ActorSelection(new RootActorPath(main) / "user" / InboxActor.Name);
        var registry = system.ActorSelection(new RootActorPath(main) / "user" / WorkerRegistryActor.Name);
        var outbox = Props.Create<OutboxActor>(node.Partition, groups, inbox, registry, Reassembler.MostBytes);
        node.Outbox = system.ActorOf(outbox, "outbox");
        return ClusterSharding.Get(system).StartAsync(
            TypeName,
            id => Props.Create<GroupEntity>(int.Parse(id, CultureInfo.InvariantCulture), node),
            ClusterShardingSettings.Create(system),
            new OneShardPerGroup(),
            placement,
            PoisonPill.Instance);
    }

    private sealed class GroupEntity(int group, LocalNode node) : GroupActor(group, node)
    {
        private readonly Reassembler _pieces = new();

        protected override void OnReceive(object message)
        {
            if (message is Piece piece)
            {
                InboxActor.Open(piece, _pieces, Node);
            }
            else
            {
                base.OnReceive(message);
            }
        }
    }

    /// <summary>
    /// Akka itself unwraps a <see cref="ShardingEnvelope"/>, and nothing else is addressed to a group.
    /// </summary>
    private sealed class OneShardPerGroup : IMessageExtractor
    {
        public string? EntityId(object message) => null;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => null;

        public string ShardId(string entityId, object? messageHint = null) => entityId;
    }
}
