using System.Collections.Concurrent;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Protocol;
using Akka.Actor;
using Akka.Configuration;
using Akka.Event;

namespace ActorControl.Actors.Tests;

/// <summary>The real roles on the real actors, in an actor system that has none of our settings.</summary>
public sealed class ProtocolOnActorsTests : PatientTestKit
{
    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    public async Task A_subsystem_gets_functions_and_levels_from_its_neighbours_only(string policy)
    {
        var model = Networks.Case("van-der-pol-9", $"design.policy={policy}");
        var heard = new ConcurrentBag<(Address To, Address From, Message Message)>();
        IRole Overhear(IRole role)
        {
            var self = default(Address);
            return new ScriptedRole((sender, message, effects) =>
            {
                self = message is Briefing briefing ? Address.Of(briefing.Subsystem.Index) : self;
                heard.Add((self, sender, message));
                role.Receive(sender, message, effects);
            });
        }

        var result = await Runs.OnAsync(Sys, new(model, RunGoal.Design), Runs.Subsystems(Overhear));

        Assert.True(result.Design.IsCertified);
        Assert.All(model.Subsystems, subsystem =>
        {
            var self = Address.Of(subsystem.Index);
            var fromPeers = heard.Where(
                entry => entry.To == self && entry.From != self && entry.From.Subsystem is not null).ToList();
            int[] Senders<T>() =>
                [.. fromPeers.Where(entry => entry.Message is T).Select(entry => entry.From.Code).Distinct().Order()];
            Assert.Equal(subsystem.Neighbours, Senders<OfferMade>());
            Assert.Equal(policy == "local" ? [] : subsystem.Dependents, Senders<OfferWanted>());
            Assert.All(fromPeers, entry => Assert.True(entry.Message is OfferMade or OfferWanted));
        });
    }

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(2.0, false)]
    public void The_coordinator_releases_a_hurwitz_matrix_and_rejects_any_other(double coupling, bool isHurwitz)
    {
        var model = Networks.Ring(2, "design.policy=hurwitz");
        using var node = new LocalNode(Sys, Partition.Of(model.Subsystems, parts: 1), new HostOptions { Threads = 1 });
        node.Outbox = TestActor;
        var run = new Run(new(model, RunGoal.Design), new(), null);
        node.Spawn(Sys, Address.Coordinator, Props.Create<CoordinatorActor>(run, node));
        ImmutableArray<Member> members =
            [.. model.Subsystems.Select(subsystem => new Member(1, true, subsystem.Neighbours, null))];

        // The eigenvalues of [-1 c; c -1] are -1 ± c.
        var task = new Coordinate(1, model.Design, new RetrySchedule(FirstWait: 9999), members);
        node.Send(new Envelope(Address.Leader, Address.Coordinator, task));
        foreach (var (_, subsystem, question, _) in ReceiveN(2).Cast<Envelope>())
        {
            ImmutableArray<RowEntry> row =
                [.. Enumerable.Range(0, 2).Select(j => new RowEntry(j, j == subsystem.Code ? -1 : coupling))];
            var report = new SubsystemReport { IsFeasible = true, Level = 1, Row = row };
            node.Send(new Envelope(subsystem, Address.Coordinator, new RowReport(((Solve)question).Key, report)));
        }

        var ruling = Assert.IsType<Ruling>(ExpectMsg<Envelope>().Message);
        Assert.Equal(isHurwitz, ruling.Decay is not null);
        Assert.InRange(ruling.Decay?.Rate ?? 0.5, 0.49, 0.5);
    }

    [Fact]
    public async Task A_subsystem_that_keeps_failing_ends_the_run_by_name()
    {
        static IRole Break(IRole role) => new ScriptedRole((sender, message, effects) =>
            role.Receive(
                sender,
                message is Briefing { Subsystem.Name: "s2" } ? throw new OverflowException("too much") : message,
                effects));
        var retries = new RetrySchedule(FirstWait: 1, LongestWait: 1);
        var request = new RunRequest(Networks.Ring(4), RunGoal.Design) { Retries = retries };

        var failure = await Assert.ThrowsAsync<RunFailedException>(() =>
            Runs.OnAsync(Sys, request, Runs.Subsystems(Break)));

        Assert.Matches("s2.*failed 5 times.*too much", failure.Message);
        Assert.Contains(
            nameof(ProtocolOnActorsTests), Assert.IsType<OverflowException>(failure.InnerException).StackTrace);
    }

    [Fact]
    public async Task A_subsystem_that_never_answers_ends_the_run_by_name()
    {
        var retries = new RetrySchedule(1, 1, Patience: 2);
        var request = new RunRequest(Networks.Ring(2), RunGoal.Design) { Retries = retries };

        var failure = await Assert.ThrowsAsync<RunFailedException>(() =>
            Runs.OnAsync(Sys, request, Runs.Subsystems(_ => new ScriptedRole((_, _, _) => { }))));

        Assert.Matches("s0.*not answered", failure.Message);
    }

    [Fact]
    public async Task Cancellation_ends_the_run_and_its_jobs()
    {
        using var cancellation = new CancellationTokenSource();
        var endless = new ScriptedJob(parallel =>
        {
            cancellation.Cancel();
            SpinWait.SpinUntil(() => parallel.CancellationToken.IsCancellationRequested);
            TestActor.Tell("cancelled");
        });
        var variant = Runs.Subsystems(_ => new ScriptedRole((_, _, effects) => effects.Jobs.Add(endless)));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Runs.OnAsync(Sys, new(Networks.Ring(2), RunGoal.Design), variant, cancellation.Token));

        ExpectMsg("cancelled");
    }

    [Fact]
    public async Task Runs_share_the_callers_system_and_leave_it_running_empty_and_with_a_clean_log()
    {
        var log = CreateTestProbe();
        Sys.EventStream.Subscribe(log, typeof(LogEvent));
        var request = new RunRequest(Networks.Ring(5, "design.policy=hurwitz"), RunGoal.Simulate);

        var results = await Task.WhenAll(new[] { FaultKinds.None, FaultKinds.None, FaultKinds.All }
            .Select(faults => ActorHost.RunAsync(request, new HostOptions { ActorSystem = Sys, Faults = faults })));

        Assert.Single(results.Select(result => result.Content()).Distinct());
        Sys.ActorSelection("/user/*").Tell(new Identify(null), TestActor);
        Assert.Null(ExpectMsg<ActorIdentity>().Subject);
        log.Ref.Tell("nothing was logged");
        log.ExpectMsg("nothing was logged");
    }

    [Fact]
    public async Task What_an_observer_throws_reaches_the_caller() =>
        await Assert.ThrowsAsync<FormatException>(() => ActorHost.RunAsync(
            new RunRequest(Networks.Ring(2), RunGoal.Design),
            new HostOptions { ActorSystem = Sys },
            new Observer<RunEvent>(_ => throw new FormatException())));

    [Fact]
    public async Task The_statistics_cover_every_phase_and_subsystem()
    {
        var statistics = (await Runs.OnAsync(Sys, new(Networks.Ring(5), RunGoal.Simulate))).Statistics;

        Assert.All(
            [statistics.LyapunovTime, statistics.DesignTime, statistics.VerifyTime, statistics.SimulateTime],
            time => Assert.True(time > TimeSpan.Zero));
        Assert.Equal(Enumerable.Repeat("akka://test", 5), statistics.Placement);
        Assert.Equal((7, 0, 0), (statistics.Solves, statistics.Restarts, statistics.Faults.Count));
        Assert.InRange(statistics.Messages, 5 * 20, 5 * 100);
    }

    // The run has its own clock for reminders, so it is stopped to make the counts exact.
    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    [InlineData("negotiated")]
    public async Task One_disturbance_costs_the_same_in_a_ring_of_any_size(string policy)
    {
        async Task<RedesignCost> CostAt(int size)
        {
            var model = Networks.Ring(size, $"design.policy={policy}", "design.max-rounds=0");
            var never = new RetrySchedule(FirstWait: int.MaxValue);
            var request = new RunRequest(model, RunGoal.Simulate) { Retries = never };
            return Assert.Single((await Runs.OnAsync(Sys, request)).Statistics.Redesigns);
        }

        var small = await CostAt(12);

        Assert.Equal(small, await CostAt(120));
        Assert.InRange(small.Solves, 2, 3);
        Assert.InRange(small.Messages, 10, 40);
    }
}

public sealed class SerializedProtocolTests() : PatientTestKit(
    ConfigurationFactory.ParseString("akka.actor.serialize-messages = on").WithFallback(AkkaSettings.Serializing))
{
    [Theory]
    [InlineData("local", "continuous")]
    [InlineData("negotiated", "sampled")]
    public async Task The_whole_protocol_gives_the_same_result_when_every_message_is_serialised(
        string policy, string control)
    {
        var model = Networks.Case(
            "spring-chain", $"design.policy={policy}", $"simulation.control={control}", "design.max-rounds=3",
            "simulation.duration=1");
        var request = new RunRequest(model, RunGoal.Simulate);
        var copies = new ConcurrentBag<bool>();
        IRole Check(IRole role) => new ScriptedRole((sender, message, effects) =>
        {
            if (message is Briefing briefing)
            {
                copies.Add(!ReferenceEquals(briefing.Settings.Options, model.Design));
            }

            role.Receive(sender, message, effects);
        });

        var serialised = await Runs.OnAsync(Sys, request, Runs.Subsystems(Check));

        Assert.Equal([true], copies.Distinct());
        Assert.True(serialised.Design.IsCertified);
        Assert.Equal((await ActorHost.RunAsync(request, new HostOptions())).Content(), serialised.Content());
    }
}
