using ActorControl.Protocol;
using Akka.Actor;
using Akka.Cluster;

namespace ActorControl.Actors;

/// <summary>The main process of a cluster run: founds the cluster, gathers the workers, and hosts the plant.</summary>
internal static class ClusterHost
{
    public static async Task<RunResult> RunAsync(Run run, ClusterOptions options, CancellationToken cancellation)
    {
        var system = ClusterNode.Start(options.Network);
        try
        {
            using var site = new Site(system, Partition.Of(run.Request.Model.Subsystems, options.Workers), run.Options);
            using var spawned = new SpawnedWorkers();
            var placement = new Placement(site);
            var roster = system.ActorOf(Props.Create<RosterActor>(run, options, site, placement), RosterActor.Name);
            system.ActorOf(Props.Create<InboxActor>(site), InboxActor.Name);

            RunResult result;
            Tally tally;
            try
            {
                var self = Found(system, run, options, spawned, roster);
                var region = await GroupSharding.StartAsync(system, site, self, run.Cast.Subsystem, placement).ConfigureAwait(false);
                await run.UnlessFailed(roster.Ask(new RosterActor.Gather(region), cancellation)).ConfigureAwait(false);
                result = await run.PlayAsync(system, site, localGroups: 0, cancellation).ConfigureAwait(false);
            }
            finally
            {
                tally = await roster.Ask<Tally>(new RosterActor.Disband(), CancellationToken.None).ConfigureAwait(false);
            }

            return run.WithStatistics(result, tally, placement.BySubsystem());
        }
        finally
        {
            await system.Terminate().ConfigureAwait(false);
        }
    }

    private static NodeAddress Found(ActorSystem system, Run run, ClusterOptions options, SpawnedWorkers spawned, IActorRef roster)
    {
        var cluster = Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);
        var self = cluster.SelfAddress.HostAndPort();
        run.Notify($"Waiting on {self} for {options.Workers} {(options.Workers == 1 ? "worker" : "workers")}.");
        if (options.Spawns)
        {
            spawned.Start(options, self, run.Options.Threads, ended => roster.Tell(ended, ActorRefs.NoSender));
        }

        return cluster.SelfAddress;
    }
}
