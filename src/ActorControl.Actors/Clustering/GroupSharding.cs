using System.Globalization;
using ActorControl.Protocol;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace ActorControl.Actors;

/// <summary>Cluster sharding with one group of subsystems as each shard's one entity.</summary>
internal static class GroupSharding
{
    private const string TypeName = "groups";

    /// <summary>Starts this process's shard region and its courier. The placement is consulted only in the main process.</summary>
    public static Task<IActorRef> StartAsync(ActorSystem system, Site site, NodeAddress main, Func<IRole> createSubsystem, Placement placement)
    {
        var groups = system.ActorSelection($"/system/sharding/{TypeName}");
        var inbox = system.ActorSelection(new RootActorPath(main) / "user" / InboxActor.Name);
        site.Courier = system.ActorOf(Props.Create<CourierActor>(site.Partition, groups, inbox), "courier");
        return ClusterSharding.Get(system).StartAsync(
            TypeName,
            id => Props.Create<GroupEntity>(int.Parse(id, CultureInfo.InvariantCulture), createSubsystem, site),
            ClusterShardingSettings.Create(system),
            new OneShardPerGroup(),
            placement,
            PoisonPill.Instance);
    }

    private sealed class GroupEntity(int group, Func<IRole> createSubsystem, Site site) : GroupActor(group, createSubsystem, site)
    {
        private readonly Reassembler _pieces = new();

        protected override void OnReceive(object message) => InboxActor.Open(message, _pieces, Site);
    }

    /// <summary>Akka itself unwraps a <see cref="ShardingEnvelope"/>, and nothing else is addressed to a group.</summary>
    private sealed class OneShardPerGroup : IMessageExtractor
    {
        public string? EntityId(object message) => null;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => null;

        public string ShardId(string entityId, object? messageHint = null) => entityId;
    }
}
