using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Actors.Tests;

/// <summary>Clusters on loopback whose nodes share this process. The command line's tests use real processes.</summary>
public sealed class ClusterTests
{
    private static readonly RunRequest Request = new(Networks.Ring(6, "design.policy=hurwitz"), RunGoal.Simulate);

    private readonly TaskCompletionSource<string> _main = new(TaskCreationOptions.RunContinuationsAsynchronously);

    [Fact]
    public async Task A_message_far_above_the_frame_limit_crosses_in_both_directions()
    {
        ImmutableArray<double> sent = [.. Enumerable.Range(0, 200_000).Select(k => 1.0 / (k + 3))];
        var leader = new ScriptedRole((_, message, effects) =>
        {
            if (message is Start)
            {
                effects.Send(Address.Of(0), new Sample(0, 0, 0, sent));
            }
            else if (message is Sample echo)
            {
                effects.Events.Add(new RunFailed(echo.Deviations.SequenceEqual(sent) ? "intact" : "damaged"));
            }
        });
        static IRole Echo() => new ScriptedRole((sender, message, effects) => effects.Send(sender, message));

        var run = ActorHost.RunAsync(
            Request, Main(workers: 1) with { Variant = (at, role) => at == Address.Leader ? leader : role });
        await WorkAsync(Echo);

        Assert.Equal("intact", (await Assert.ThrowsAsync<RunFailedException>(() => run)).Message);
    }

    [Fact]
    public async Task Faults_on_a_cluster_change_nothing_and_the_workers_counts_are_included()
    {
        var run = ActorHost.RunAsync(Request, Main(workers: 2) with { Faults = FaultKinds.All });
        await Task.WhenAll(WorkAsync(), WorkAsync());

        var result = await run;
        Assert.Equal((await ActorHost.RunAsync(Request, new HostOptions())).Content(), result.Content());
        Assert.Equal([3, 3], result.Statistics.Placement.CountBy(node => node).Select(node => node.Value));
        Assert.True(result.Statistics.Faults["crash"] > 2, "Only two crashes can happen in the main process.");
    }

    [Fact]
    public async Task Losing_the_last_worker_ends_the_run_with_an_error()
    {
        using var leave = new CancellationTokenSource();
        var run = ActorHost.RunAsync(Request, Main(workers: 1));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => WorkAsync(() => new ScriptedRole((_, _, _) => leave.Cancel()), leave.Token));

        var failure = await Assert.ThrowsAsync<RunFailedException>(() => run);
        Assert.Contains("no worker is left", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Too_few_workers_end_the_run_with_an_error()
    {
        var impatient = new ClusterOptions { Workers = 2, JoinTimeout = TimeSpan.FromMilliseconds(1) };
        var options = new HostOptions { Cluster = impatient };

        var failure = await Assert.ThrowsAsync<RunFailedException>(() => ActorHost.RunAsync(Request, options));

        Assert.StartsWith("Only 0 of 2 workers joined", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_worker_command_that_does_not_exist_ends_the_run_with_an_error()
    {
        var missing = Path.Combine(AppContext.BaseDirectory, "no-such-program");
        var options = new HostOptions { Cluster = new ClusterOptions { Workers = 1, SpawnCommand = [missing] } };

        var failure = await Assert.ThrowsAsync<RunFailedException>(() => ActorHost.RunAsync(Request, options));

        Assert.StartsWith("Cannot start a worker", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_bad_input_and_a_silent_one_is_given_up_on()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var taken = listener.LocalEndpoint.ToString()!;
        var cluster = new ClusterOptions { Workers = 1, Network = new NetworkOptions { Listen = taken } };

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => ActorHost.RunAsync(Request, new HostOptions { Cluster = cluster }));
        var silence = await Assert.ThrowsAsync<RunFailedException>(() =>
            Worker.RunAsync(new WorkerOptions { Join = taken, JoinTimeout = TimeSpan.FromMilliseconds(1) }));

        Assert.StartsWith($"Cannot listen on {taken}", refusal.Message, StringComparison.Ordinal);
        Assert.StartsWith($"No main process at {taken}", silence.Message, StringComparison.Ordinal);
    }

    private HostOptions Main(int workers) => new()
    {
        Cluster = new ClusterOptions { Workers = workers },
        Notices = new Observer<string>(notice => _main.TrySetResult(Regex.Match(notice, @"127\.0\.0\.1:\d+").Value)),
    };

    private async Task WorkAsync(Func<IRole>? subsystem = null, CancellationToken cancellation = default)
    {
        var variant = Runs.Subsystems(role => subsystem?.Invoke() ?? role);
        var options = new WorkerOptions { Join = await _main.Task, Threads = 1, Variant = variant };
        await Worker.RunAsync(options, notices: null, cancellation);
    }
}
