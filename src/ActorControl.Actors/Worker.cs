using Akka.Actor;
using Akka.Cluster;

namespace ActorControl.Actors;

/// <summary>A process that hosts subsystems for a run elsewhere. It needs no model.</summary>
public static class Worker
{
    /// <summary>Joins the main process, works for it, and returns when its run is over.</summary>
    /// <param name="options">Where to listen, and whom to join.</param>
    /// <param name="notices">Receives one sentence for each change in the worker's situation.</param>
    /// <param name="cancellation">Stops the worker. Its subsystems then move to the others.</param>
    /// <exception cref="Models.InputException">The options are wrong.</exception>
    /// <exception cref="RunFailedException">
    /// The main process never answered, refused this worker, or was lost.
    /// </exception>
    public static async Task RunAsync(
        WorkerOptions options, IProgress<string>? notices = null, CancellationToken cancellation = default)
    {
        options.Validate();
        SpawnedWorkers.DieWithParent();
        var system = ClusterNode.Start(options.Network, options.LoggerFactory);
        try
        {
            var self = Cluster.Get(system).SelfAddress;
            var state = new WorkerState(ClusterNode.AddressOf(options.Main, self));
            system.RegisterOnTermination(() => state.Fail(ClusterNode.EndedItself));
            var agent = system.ActorOf(Props.Create<WorkerActor>(state), "agent");

            // Taking leave lets the subsystems move at once, without the wait for missed heartbeats.
            using var leave = cancellation.Register(() => agent.Tell(new StopWorker(null), ActorRefs.NoSender));
            notices?.Report($"Listening on {self.HostAndPort()}; waiting for the main process at {options.Main}.");
            if (await AwaitWelcomeAsync(state, options).ConfigureAwait(false) is { } welcome)
            {
                var hosting = new HostOptions
                {
                    Threads = options.Threads,
                    Faults = welcome.Faults,
                    Seed = welcome.Seed,
                    LoggerFactory = options.LoggerFactory,
                    Variant = options.Variant,
                };
                using var node = new LocalNode(system, welcome.Partition, hosting);
                agent.Tell(node.Counters, ActorRefs.NoSender);
                await GroupSharding.StartAsync(system, node, state.Main, new Placement(node)).ConfigureAwait(false);
                notices?.Report($"Joined the run at {options.Main}.");
                await state.Ended.Task.ConfigureAwait(false);
            }

            cancellation.ThrowIfCancellationRequested();
            notices?.Report("The run is over.");
        }
        finally
        {
            await system.Terminate().ConfigureAwait(false);
        }
    }

    /// <summary>The welcome, or null if the worker is dismissed first.</summary>
    private static async Task<Welcome?> AwaitWelcomeAsync(WorkerState state, WorkerOptions options)
    {
        try
        {
            var answered = Task.WhenAny(state.Welcomed.Task, state.Ended.Task);
            var first = await answered.WaitAsync(options.JoinTimeout).ConfigureAwait(false);
            await first.ConfigureAwait(false);
            return first is Task<Welcome> welcome ? welcome.Result : null;
        }
        catch (TimeoutException)
        {
            var seconds = options.JoinTimeout.TotalSeconds;
            throw new RunFailedException(
                FormattableString.Invariant($"No main process at {options.Main} took this worker within {seconds} s. ")
                + "Check that it runs with exactly that --listen, "
                + "and that both have certificates from one authority, or neither has.");
        }
    }
}
