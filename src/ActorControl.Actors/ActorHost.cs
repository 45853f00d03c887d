using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>Runs the protocol on Akka.NET actors.</summary>
internal static class ActorHost
{
    /// <summary>Runs the request to its end. Progress is reported in order, one event at a time.</summary>
    /// <exception cref="Models.InputException">The options are wrong.</exception>
    /// <exception cref="RunFailedException">The run itself failed.</exception>
    public static async Task<RunResult> RunAsync(
        RunRequest request,
        HostOptions options,
        IProgress<RunEvent>? progress = null,
        CancellationToken cancellation = default)
    {
        var run = new Run(request, options, progress);
        cancellation.ThrowIfCancellationRequested();
        var running = options.Cluster is { } cluster
            ? ClusterHost.RunAsync(run, cluster, cancellation)
            : InProcessAsync(run, cancellation);
        return await running.ConfigureAwait(false);
    }

    /// <summary>A private actor system for runs in this process.</summary>
    /// <remarks>Given a setup, Akka spends time on loading XML settings that it then ignores.</remarks>
    public static ActorSystem StartSystem(HostOptions options) => options.LoggerFactory is { } loggers
        ? ActorSystem.Create(AkkaSettings.SystemName, LogBridgeActor.SetUp(AkkaSettings.Local, loggers))
        : ActorSystem.Create(AkkaSettings.SystemName, AkkaSettings.Local);

    private static async Task<RunResult> InProcessAsync(Run run, CancellationToken cancellation)
    {
        var system = run.Options.ActorSystem ?? StartSystem(run.Options);
        try
        {
            using var node = new LocalNode(system, run.Partition, run.Options);
            var groups = run.Partition.Groups.Length;
            var finished = await run.ExecuteAsync(system, node, groups, cancellation).ConfigureAwait(false);
            var here = ((ExtendedActorSystem)system).Provider.DefaultAddress.ToString();
            return run.WithStatistics(finished, node.Counters.Read(), [.. run.Partition.GroupOf.Select(_ => here)]);
        }
        finally
        {
            if (run.Options.ActorSystem is null)
            {
                await system.Terminate().ConfigureAwait(false);
            }
        }
    }
}
