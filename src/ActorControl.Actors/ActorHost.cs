using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>Runs the protocol on Akka.NET actors.</summary>
internal static class ActorHost
{
    /// <summary>Runs the request to its end. Progress is reported in order, one event at a time.</summary>
    /// <exception cref="Models.InputException">The options are wrong.</exception>
    /// <exception cref="RunFailedException">The run itself failed.</exception>
    public static Task<RunResult> RunAsync(
        RunRequest request, HostOptions options, IProgress<RunEvent>? progress = null, CancellationToken cancellation = default) =>
        RunAsync(new Run(request, options, Cast.Standard(options.Coordination), progress), cancellation);

    public static async Task<RunResult> RunAsync(Run run, CancellationToken cancellation)
    {
        run.Options.Validate();
        cancellation.ThrowIfCancellationRequested();
        var running = run.Options.Cluster is { } cluster ? ClusterHost.RunAsync(run, cluster, cancellation) : InProcessAsync(run, cancellation);
        return await running.ConfigureAwait(false);
    }

    private static async Task<RunResult> InProcessAsync(Run run, CancellationToken cancellation)
    {
        var system = run.Options.ActorSystem ?? ActorSystem.Create(AkkaSettings.SystemName, AkkaSettings.Local);
        try
        {
            var subsystems = run.Request.Model.Subsystems;
            using var site = new Site(system, Partition.Of(subsystems, parts: 1), run.Options);
            var result = await run.PlayAsync(system, site, site.Partition.Groups.Length, cancellation).ConfigureAwait(false);
            var here = ((ExtendedActorSystem)system).Provider.DefaultAddress.ToString();
            return run.WithStatistics(result, site.Counters.Read(), [.. Enumerable.Repeat(here, subsystems.Length)]);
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
