using ActorControl.Models;
using ActorControl.Protocol.Exploration;
using CsCheck;
using Xunit.Abstractions;

namespace ActorControl.Protocol.Tests;

public sealed class ExplorerTests(ITestOutputHelper output)
{
    private static readonly NetworkModel Ring = Networks.Ring(3);

    private static readonly ExplorationOptions NoResending = new() { Variant = (_, role) => new NeverResends(role) };

    private static readonly string[] Debris = ["", "null", "-", "9", "[", "\"", "1e99", "{}", ","];

    private static readonly Lazy<string> Trace = new(() => Explorer.Explore(Ring, NoResending).Violation!.Trace);

    [Theory]
    [InlineData("local", 200)]
    [InlineData("hurwitz", 200)]
    [InlineData("negotiated", 100)]
    public void The_disturbed_oscillators_pass_every_schedule(string policy, int schedules)
    {
        var request = Networks.Request(
            "van-der-pol-9-disturbed", RunGoal.Simulate, $"design.policy={policy}", "design.max-rounds=4");
        var result = Explorer.Explore(
            request.Model, new ExplorationOptions { Schedules = schedules, Regions = request.Regions });

        AssertPasses(result, schedules);
        Assert.All(
            result.Faults.Where(fault => policy != "local" || fault.Key != "restart-coordinator"),
            fault => Assert.True(fault.Value > 0));
    }

    [Theory]
    [InlineData("100", "design.coordinator=true")]
    [InlineData("100", "design.policy=joint")]
    [InlineData("100", "design.policy=auto", "design.max-rounds=3")]
    [InlineData("0.001", "design.max-control-degree=1", "design.policy=auto")]
    [InlineData("100", "design.policy=negotiated", "initial.x0=0")]
    [InlineData("100", "simulation.control=sampled", "simulation.delay=0.1", "simulation.loss=0.3")]
    [InlineData("0.1", "design.max-control-degree=1")]
    [InlineData("0.1", "design.max-control-degree=1", "design.policy=negotiated")]
    [InlineData("0.001", "design.max-control-degree=1", "design.policy=hurwitz")]
    public void A_ring_passes_every_schedule_whether_or_not_its_designs_succeed(string limit, params string[] settings)
    {
        var ring = Networks.Ring(5, settings, jump: "2.5", limit);
        AssertPasses(Explorer.Explore(ring, new ExplorationOptions { Schedules = 300 }), 300);
    }

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    [InlineData("negotiated")]
    public void Accepting_a_stale_level_is_found_and_shrunk(string policy)
    {
        var options = Planting((at, role) => at.Subsystem is null ? role : new AcceptsStaleLevels(role));
        var violation = AssertFound(
            Networks.Ring(3, [$"design.policy={policy}"]), options, ViolationKind.Safety, mostDeviations: 10);

        Assert.Contains("which is a stale offer", violation.Description, StringComparison.Ordinal);
    }

    [Fact]
    public void Accepting_a_stale_joint_design_is_found()
    {
        var options = Planting((at, role) => at == Address.Leader ? new AcceptsStaleJointDesigns(role) : role);
        var model = Networks.Ring(3, ["design.policy=joint"], jump: "2.5");

        var violation = AssertFound(model, options, ViolationKind.Safety, mostDeviations: 10);

        Assert.Contains("not made and checked for the state", violation.Description, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("design.coordinator=true")]
    [InlineData("design.policy=hurwitz")]
    [InlineData("design.policy=negotiated")]
    public void Accepting_a_stale_row_is_found_and_shrunk(string setting)
    {
        var options = Planting((at, role) => at == Address.Coordinator ? new AcceptsStaleRows(role) : role);
        var violation = AssertFound(Networks.Ring(3, [setting]), options, ViolationKind.Safety, mostDeviations: 10);

        Assert.Matches("before it had the row|ruled on a stale row", violation.Description);
    }

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    [InlineData("negotiated")]
    public void Installing_a_stale_law_is_found_and_shrunk(string policy)
    {
        var options = Planting((at, role) => at == Address.Plant ? new InstallsStaleLaws(role) : role);
        var violation = AssertFound(
            Networks.Ring(3, [$"design.policy={policy}"]), options, ViolationKind.Safety, mostDeviations: 10);

        Assert.Contains("without the accepted laws", violation.Description, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    [InlineData("negotiated")]
    public void A_leader_that_accepts_a_stale_entry_is_found_and_shrunk(string policy)
    {
        var options = Planting((at, role) => at == Address.Leader ? new AcceptsStaleEntries(role) : role);
        var violation = AssertFound(
            Networks.Ring(3, [$"design.policy={policy}"]), options, ViolationKind.Safety, mostDeviations: 10);

        Assert.Matches("The leader accepted.*which is now|other rows than theirs", violation.Description);
    }

    [Fact]
    public void A_proof_that_was_never_checked_is_found()
    {
        var options = Planting((at, role) => at.Subsystem is null ? role : new SkipsItsCheck(role));
        var scenario = new Scenario(Networks.Ring(3, ["design.policy=hurwitz"]), options, CancellationToken.None);

        Assert.Contains("never checked", scenario.Replay(new Schedule(MessageOrders.Akka, [])).Violation?.Description);
    }

    [Fact]
    public void Releasing_laws_early_is_found_and_shrunk()
    {
        var model = Networks.Ring(3, ["design.policy=hurwitz"]);
        var honest = new TestRun(model);
        honest.Finish();
        var ruling = honest.Log.Select(post => post.Message).OfType<Ruling>().First();
        var options = new ExplorationOptions
        {
            Variant = (at, role) => at == Address.Coordinator ? new ReleasesEarly(role, ruling) : role,
        };

        var violation = AssertFound(model, options, ViolationKind.Safety, mostDeviations: 4);
        Assert.Contains("before it had the row", violation.Description, StringComparison.Ordinal);
    }

    [Fact]
    public void Never_resending_is_found_and_shrunk()
    {
        var violation = AssertFound(Ring, NoResending, ViolationKind.Progress, mostDeviations: 2);

        Assert.EndsWith("ticks pass", violation.Story[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_schedule_stored_in_format_1_still_stalls_the_variant_that_it_was_found_for_and_not_the_protocol()
    {
        var (model, trace) =
            (ModelReader.Load("stored/format-1/model.conf"), File.ReadAllText("stored/format-1/schedule.json"));
        Violation? Replay(ExplorationOptions options) =>
            Explorer.Replay(model, trace, "schedule.json", options).Violation;

        Assert.Equal(ViolationKind.Progress, Replay(new() { Variant = (_, role) => new NeverResends(role) })?.Kind);
        Assert.Null(Replay(new()));
    }

    [Fact]
    public void A_bug_that_only_changes_the_result_is_found_too()
    {
        var options =
            new ExplorationOptions { Variant = (at, role) => at.Group is null ? role : new AcceptsStaleReadings(role) };
        AssertFound(Ring, options, ViolationKind.Divergence, mostDeviations: 6);
    }

    [Fact]
    public void The_outcome_depends_on_the_seed_and_not_on_the_threads()
    {
        long Steps(int seed, int threads) =>
            Explorer.Explore(Ring, new ExplorationOptions { Schedules = 50, Seed = seed, Threads = threads }).Steps;

        Assert.Equal(Steps(seed: 5, threads: 1), Steps(seed: 5, threads: 3));
        Assert.NotEqual(Steps(seed: 5, threads: 1), Steps(seed: 6, threads: 1));
    }

    [Theory]
    [InlineData(MessageOrders.Akka)]
    [InlineData(MessageOrders.Harsh)]
    public void A_recorded_schedule_repeats_message_for_message(MessageOrders orders)
    {
        var scenario = new Scenario(
            Networks.Ring(5, ["design.policy=hurwitz"]), new ExplorationOptions(), CancellationToken.None);
        var steps = scenario.Reference.Steps;
        foreach (var random in Enumerable.Range(0, 40).Select(seed => new Random(seed)))
        {
            IOrder order = random.Next(2) == 0
                ? new RandomOrder(random, steps)
                : new PriorityOrder(random, steps, scenario.Request);
            var recorded = scenario.Run(orders, order, new RandomFaults(random, steps, scenario.Size)).Schedule;

            Assert.Equal(recorded.Deviations, scenario.Replay(recorded).Schedule.Deviations);
        }
    }

    [Theory]
    [InlineData(MessageOrders.Akka, true)]
    [InlineData(MessageOrders.Harsh, false)]
    public void Only_harsh_orders_let_a_message_overtake_another_between_the_same_two(
        MessageOrders orders, bool keepsOrder)
    {
        var mail = new Mail(orders, new RandomOrder(new Random(1), steps: 100));
        int[] sent = [.. Enumerable.Range(1, 100)];
        Array.ForEach(sent, _ => mail.Post(Address.Plant, Address.Of(0), new BriefMe()));

        Assert.Equal(keepsOrder, sent.SequenceEqual([.. sent.Select(_ => mail.Take()!.Id.Ordinal)]));
    }

    [Theory]
    [InlineData("\"format\": 2", "\"format\": 9", "format 9")]
    [InlineData("\"policy\": \"local\"", "\"policy\": \"hurwitz, negotiated\"", "does not name one policy")]
    [InlineData("\"policy\": \"local\"", "\"policy\": \"hurwitz\"", "--set design.policy=hurwitz")]
    [InlineData("\"model\": \"", "\"model\": \"0", "another model")]
    [InlineData("\"ordinal\": ", "\"ordinal\": -", "deviation 1 ")]
    [InlineData("\"kind\": \"", "\"kind\": \"x", "$.deviations[0].kind")]
    [InlineData("\"deviations\"", "\"other\"", "incomplete")]
    [InlineData("}", "", "not a trace")]
    public void A_bad_trace_is_refused_with_its_place_and_cause(string good, string bad, string cause)
    {
        var text = Trace.Value.Replace(good, bad, StringComparison.Ordinal);
        var error = Assert.Throws<InputException>(() => Explorer.Replay(Ring, text, "trace.json", NoResending));

        Assert.Matches(@"^trace\.json:\d+:\d+: ", error.Message);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_trace_is_either_read_or_refused() =>
        Gen.Select(Gen.Int[0, Trace.Value.Length - 9], Gen.Int[0, 8], Gen.Int[0, Debris.Length - 1]).Sample(
            (start, length, insert) =>
            {
                var text = Trace.Value.Remove(start, length).Insert(start, Debris[insert]);
                return Record.Exception(
                    () => TraceFile.Read(text, "trace.json", Ring, NoResending)) is null or InputException;
            },
            seed: "0000000000001",
            iter: 1000,
            threads: 1);

    private static ExplorationOptions Planting(Func<Address, IRole, IRole> bug) =>
        new() { Schedules = 20_000, Variant = bug };

    private static void AssertPasses(ExplorationResult result, int schedules)
    {
        var story = string.Join('\n', [result.Violation?.Description, .. result.Violation?.Story ?? []]);
        Assert.True(result.Violation is null, story);
        Assert.Equal(schedules, result.Schedules);
    }

    /// <summary>
    /// The shrunk schedule must also repeat the violation, and must do no harm to the production roles.
    /// </summary>
    private Violation AssertFound(
        NetworkModel model, ExplorationOptions options, ViolationKind kind, int mostDeviations)
    {
        var violation = Explorer.Explore(model, options).Violation;
        Assert.NotNull(violation);
        var shrinking = $"{violation.DeviationsBeforeShrinking} deviations shrunk to {violation.Deviations}";
        output.WriteLine($"Schedule {violation.Schedule}, {shrinking}");
        output.WriteLine(string.Join('\n', [.. violation.Story, violation.Description]));
        Assert.Equal(kind, violation.Kind);
        Assert.InRange(violation.Deviations, 1, mostDeviations);

        var replayed = Explorer.Replay(model, violation.Trace, "trace.json", options).Violation;
        Assert.Equal(violation.Description, replayed?.Description);
        Assert.Equal(violation.Story.AsEnumerable(), replayed!.Story);
        Assert.Null(Explorer.Replay(model, violation.Trace, "trace.json", options with { Variant = null }).Violation);
        return violation;
    }
}
