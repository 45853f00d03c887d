using System.Diagnostics;
using ActorControl.Tests;
using Akka.Actor;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

/// <summary>Clusters of real processes on loopback.</summary>
public sealed class ClusterTests : IDisposable
{
    private const string Nine = "cases/networks/van-der-pol-9-disturbed.json";

    // A negotiation takes hundreds of rounds of messages, so a blow struck when it starts lands in the middle of it.
    private static readonly string[] Negotiation =
        ["design", "samples/spring-chain.conf", "--set", "design.policy=negotiated"];

    private readonly Scratch _scratch = new();

    private string Out => _scratch["cluster"];

    [Fact]
    public async Task Three_spawned_workers_share_the_subsystems_and_give_the_result_of_one_process()
    {
        string[] job = ["run", Nine, "--set", "design.policy=hurwitz"];
        using var main = new Child([.. job, "--spawn", "3", "--out", Out, "--verbose"]);

        await main.Says("Information Akka] Cluster");
        await main.Says("is placed on");
        await main.Says("iteration 1");
        await main.ExitsWith(0);

        Assert.Equal([3, 3, 3], Placement().CountBy(node => node).Select(node => node.Value));
        await AssertSameAsAlone(job);
    }

    [Fact]
    public async Task A_worker_killed_in_the_middle_of_a_design_loses_its_subsystems_to_the_others()
    {
        using var main = new Child([.. Negotiation, "--spawn", "3", "--out", Out]);
        using var worker = await FirstWorker(main);
        await main.Says("Designing laws");

        worker.Kill();

        await main.Says("its subsystems move");
        await main.ExitsWith(0);
        Assert.Equal(2, Placement().Distinct().Count());
        await AssertSameAsAlone(Negotiation);
    }

    [Fact]
    public async Task Spawned_workers_end_when_the_main_process_is_killed()
    {
        using var main = new Child([.. Negotiation, "--spawn", "1", "--out", Out]);
        using var worker = await FirstWorker(main);

        main.Kill();

        await worker.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        Assert.False(File.Exists(Path.Combine(Out, "result.json")));
    }

    [Fact]
    public async Task A_worker_that_is_cut_off_shuts_down_and_the_run_finishes_without_it()
    {
        using var network = new Switchboard();
        var (far, near, front) = (network.Open(), network.Open(), network.Open());
        using var victim = new Child(["node", "--join", front[^1], .. far]);
        using var healthy = new Child(["node", "--join", front[^1], .. near]);
        using var main = new Child([.. Negotiation, "--nodes", "2", "--out", Out, .. front]);
        await main.Says("Designing laws");

        network.Cut();

        await main.Says($"Worker {far[^1]} stopped answering");
        await Task.WhenAll(main.ExitsWith(0), healthy.ExitsWith(0), victim.ExitsWith(3));
        Assert.EndsWith(near[^1], Assert.Single(Placement().Distinct()));
        await AssertSameAsAlone(Negotiation);
    }

    [Fact]
    public async Task A_worker_with_the_wrong_certificate_is_refused_and_one_with_the_right_one_does_the_work()
    {
        var (ours, theirs) = (Authority.NewOptions(_scratch, "ours"), Authority.NewOptions(_scratch, "theirs"));

        // The intruder trusts both authorities, so that any refusal is the main process's.
        File.AppendAllText(theirs[^1], "\n" + File.ReadAllText(ours[^1]));
        using var main = new Child(["design", Nine, "--listen", "127.0.0.1:0", "--nodes", "1", "--out", Out, .. ours]);
        var address = await main.Says(@"Waiting on (\S+)");
        using var intruder = new Child(["node", "--join", address, .. theirs]);

        await main.Says("Refused a peer whose certificate is not signed by the authority");
        using var worker = new Child(["node", "--join", address, .. ours]);

        await Task.WhenAll(main.ExitsWith(0), worker.ExitsWith(0));
        Assert.EndsWith(await worker.Says(@"Listening on (\S+);"), Assert.Single(Placement().Distinct()));
    }

    [Fact]
    public async Task A_message_of_an_unregistered_type_is_refused_and_the_run_goes_on()
    {
        using var main = new Child("design", Nine, "--listen", "127.0.0.1:0", "--nodes", "1", "--out", Out);
        var address = await main.Says(@"Waiting on (\S+)");
        using var stranger = ActorSystem.Create("stranger", """
            akka {
              loglevel = off, stdout-loglevel = off, actor.provider = remote
              remote.dot-netty.tcp { hostname = "127.0.0.1", port = 0 }
            }
            """);

        stranger.ActorSelection($"akka.tcp://actor-control@{address}/user/roster").Tell(new Version(1, 2));

        await main.Says("Refused a message");
        using var worker = new Child("node", "--join", address);
        await Task.WhenAll(main.ExitsWith(0), worker.ExitsWith(0));
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task<Process> FirstWorker(Child main) =>
        Process.GetProcessById(int.Parse(await main.Says(@"\(process (\d+)\) joined"), null));

    private IEnumerable<string> Placement() =>
        Json(Out)["run"]!["placement"]!.AsObject().Select(entry => (string)entry.Value!);

    private async Task AssertSameAsAlone(string[] job)
    {
        await Expect(0, [.. job, "--threads", "1", "--out", _scratch["alone"]]);
        Assert.Equal(Claims(_scratch["alone"]), Claims(Out));
    }
}
