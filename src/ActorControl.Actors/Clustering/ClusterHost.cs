using ActorControl.Protocol;
using Akka.Actor;
using Akka.Cluster;

namespace ActorControl.Actors;

/// <summary>The main process of a cluster run: founds the cluster, gathers the workers, and hosts the leader.</summary>
internal static class ClusterHost
{
    public static async Task<RunResult> RunAsync(Run run, ClusterOptions options, CancellationToken cancellation)
    {
        var system = ClusterNode.Start(options.Network, run.Options.LoggerFactory);
        try
        {
            system.RegisterOnTermination(() => run.Fail(new RunFailedException(ClusterNode.EndedItself)));
            using var node = new LocalNode(system, run.Partition, run.Options);
            using var spawned = new SpawnedWorkers(node.Log);
            var placement = new Placement(node);
            var props = Props.Create<WorkerRegistryActor>(run, options, node, placement);
            var registry = system.ActorOf(props, WorkerRegistryActor.Name);
            system.ActorOf(Props.Create<InboxActor>(node), InboxActor.Name);

            RunFinished finished;
            NodeCounts counts;
            try
            {
                var self = Found(system, run, options, spawned, registry);
                var region = await GroupSharding.StartAsync(system, node, self, placement).ConfigureAwait(false);
                var gathered = registry.Ask(new WorkerRegistryActor.Gather(region), cancellation);
                await run.UnlessFailed(gathered).ConfigureAwait(false);
                finished = await run.ExecuteAsync(system, node, localGroups: 0, cancellation).ConfigureAwait(false);
            }
            finally
            {
                counts = await DismissWorkersAsync(system, registry, node).ConfigureAwait(false);
            }

            return run.WithStatistics(finished, counts, placement.BySubsystem());
        }
        finally
        {
            await system.Terminate().ConfigureAwait(false);
        }
    }

    /// <summary>A system that has ended answers nothing, so the wait ends with it.</summary>
    private static async Task<NodeCounts> DismissWorkersAsync(ActorSystem system, IActorRef registry, LocalNode node)
    {
        var counts = registry.Ask<NodeCounts>(new WorkerRegistryActor.StopWorkers(), CancellationToken.None);
        await Task.WhenAny(counts, system.WhenTerminated).ConfigureAwait(false);
        return counts.IsCompletedSuccessfully ? counts.Result : node.Counters.Read();
    }

    private static NodeAddress Found(
        ActorSystem system, Run run, ClusterOptions options, SpawnedWorkers spawned, IActorRef registry)
    {
        var cluster = Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);
        var self = cluster.SelfAddress.HostAndPort();
        run.Notify($"Waiting on {self} for {options.Workers} {(options.Workers == 1 ? "worker" : "workers")}.");
        if (options.Spawns)
        {
            spawned.Start(options, self, run.Options, ended => registry.Tell(ended, ActorRefs.NoSender));
        }

        return cluster.SelfAddress;
    }
}
