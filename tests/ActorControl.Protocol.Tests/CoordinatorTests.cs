using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Protocol.Exploration;

namespace ActorControl.Protocol.Tests;

public sealed class CoordinatorTests
{
    private const string Negotiated = "design.policy=negotiated";

    [Theory]
    [InlineData("design.policy=hurwitz", 0.6)]
    [InlineData("design.coordinator=true", 0.6)]
    [InlineData("design.policy=hurwitz", 0.4999)]
    public void A_matrix_that_is_not_Hurwitz_at_the_least_rate_is_rejected(string setting, double coupling)
    {
        // With −1 on the diagonal and c on both sides, the largest eigenvalue is 2c − 1.
        ImmutableArray<RowEntry> RowOf(int i) =>
            [.. Enumerable.Range(0, 3).Select(j => new RowEntry(j, i == j ? -1 : coupling))];
        var run = new TestRun(Networks.Ring(3, [setting]))
        {
            Tamper = post => post.Message is RowReport row
                ? row with { Report = row.Report with { Row = RowOf(post.From.Code) } }
                : post.Message,
        };
        var design = run.Finish().Design;

        Assert.False(design.IsCertified);
        Assert.IsType<NetworkFailure.NotHurwitz>(design.Failure);
        Assert.Empty(run.Events.OfType<LawsInstalled>().SelectMany(installed => installed.Laws));
    }

    [Fact]
    public void The_coordinator_gets_only_reports_and_the_leader_only_the_final_proofs()
    {
        var policy = new Scripted(Raise(0, 0.1), Raise(0, 0.2));
        var run = new TestRun(Networks.Ring(4, [Negotiated]), RunGoal.Design) { Policy = policy };
        run.Finish();

        Assert.Equal(
            ["Coordinate", "RowReport"],
            run.Log.Where(post => post.To == Address.Coordinator).Select(post => post.Message.Kind).Distinct());
        Assert.Equal(4, run.Log.Count(post => post.Message is Proposal));
    }

    [Fact]
    public void Only_the_neighbourhood_of_a_changed_steering_solves_again_and_the_cheapest_round_is_kept()
    {
        var hurwitz = new TestRun(Networks.Ring(4, ["design.policy=hurwitz"]), RunGoal.Design).Finish().Design;
        var run = new TestRun(Networks.Ring(4, [Negotiated]), RunGoal.Design)
        {
            Policy = new Scripted(Raise(0, 2), Raise(0, 2), Raise(0, 3)),
        };
        var result = run.Finish();

        // Round 0, two rounds that change something, and the return to round 0.
        Assert.Equal(4 + 3 + 3 + 3, run.Jobs.OfType<SolveJob>().Count());
        Assert.True(result.Design.IsCertified);
        Assert.Equal(hurwitz.TotalEffort, result.Design.TotalEffort, 1e-9);
        Assert.Equal(Enumerable.Repeat(result.Design.TotalEffort, 4), result.EffortByRound);
    }

    [Fact]
    public void Negotiation_lowers_the_effort_and_stops_at_the_round_limit()
    {
        var result = new TestRun(Networks.Request("van-der-pol-9", RunGoal.Design, Negotiated, "design.max-rounds=8"))
            .Finish();

        Assert.True(result.Design.IsCertified);
        Assert.InRange(result.EffortByRound.Length, 2, 9);
        Assert.Equal(result.EffortByRound.OrderDescending(), result.EffortByRound);
        Assert.Equal(result.Design.TotalEffort, result.EffortByRound[^1]);
        Assert.InRange(result.Design.TotalEffort, 0, 0.8 * result.EffortByRound[0]);
    }

    [Fact]
    public void A_later_round_rescues_an_infeasible_first_one_and_otherwise_the_first_gives_the_reasons()
    {
        // n0 starts at rest between neighbours whose pull is too much for its actuator, unless it accepts a higher
        // level.
        var model = Networks.Ring(4, [Negotiated, "initial.x0=0", "design.max-control-degree=1"], limit: "0.12");
        var rescued = new TestRun(model, RunGoal.Design) { Policy = new Scripted(Raise(0, 1.4)) }.Finish();
        var failed = new TestRun(model, RunGoal.Design) { Policy = new Scripted(Raise(0, 0.1)) }.Finish();

        Assert.True(rescued.Design.IsCertified);
        Assert.Equal([double.NaN, rescued.Design.TotalEffort], rescued.EffortByRound.ToArray());
        Assert.False(failed.Design.IsCertified);
        Assert.NotNull(failed.Design.Subsystems[0].Failure);
        Assert.Equal(0.001, failed.Design.Subsystems[0].Level, 1e-9);
    }

    [Fact]
    public void A_failure_that_a_later_round_mends_is_not_among_the_reasons()
    {
        var model = Networks.Ring(
            8, [Negotiated, "initial.x0=0", "initial.x4=0", "design.max-control-degree=1"], limit: "0.12");

        var design = new TestRun(model, RunGoal.Design) { Policy = new Scripted(Raise(0, 1.4)) }.Finish().Design;

        Assert.Equal([4], Enumerable.Range(0, 8).Where(index => design.Subsystems[index].Failure is not null));
    }

    [Fact]
    public void A_negotiated_redesign_lists_only_the_entries_that_changed()
    {
        var result = new TestRun(Networks.Ring(8, [Negotiated])) { Policy = new Scripted() }.Finish();

        Assert.Equal([0, 1, 2], Assert.Single(result.Design.Redesigns).Subsystems.Keys);
        Assert.True(DesignChecker.Check(result.Model, result.Design, new ParallelOptions()).Holds);
    }

    [Fact]
    public void A_coordinator_that_restarts_in_a_late_round_comes_to_the_same_result()
    {
        var model = Networks.Ring(4, [Negotiated, "initial.x0=0"]);
        var restarts = 0;
        TestRun run = null!;
        run = new TestRun(model)
        {
            Tamper = post =>
            {
                if (post.Message is Solve { Round: 4 } && restarts++ == 0)
                {
                    run.Restart(Address.Coordinator);
                }

                return post.Message;
            },
        };

        Assert.Null(ResultComparison.FirstDifference(new TestRun(model).Finish(), run.Finish()));
        Assert.Contains(run.Log, post => post.From == Address.Coordinator && post.Message is BriefMe);
    }

    [Theory]
    [InlineData(new[] { double.NaN }, "not a number")]
    [InlineData(new[] { 1e9 }, "magnitude at most 100")]
    [InlineData(new[] { -0.5 }, "negative headroom")]
    [InlineData(new[] { 0.1, 0.1 }, "2 coordinates, but it has only 1")]
    public void Bad_steering_ends_the_run_and_blames_the_policy(double[] coordinates, string complaint) =>
        AssertBlamed(new Scripted(_ => [.. Enumerable.Repeat(new Steering([.. coordinates]), 4)]), complaint);

    [Fact]
    public void A_policy_that_miscounts_or_throws_is_blamed()
    {
        AssertBlamed(new Scripted(_ => [Steering.None]), "steered 1 subsystems, but the network has 4");
        AssertBlamed(new Scripted(_ => new Steering[4]), "no steering");
        AssertBlamed(new Scripted(_ => throw new InvalidOperationException("out of ideas")), "out of ideas");
    }

    private static void AssertBlamed(Scripted policy, string complaint)
    {
        var reason = new TestRun(Networks.Ring(4, [Negotiated])) { Policy = policy }.Fail();
        Assert.StartsWith("The coordination policy Scripted", reason, StringComparison.Ordinal);
        Assert.Contains(complaint, reason, StringComparison.Ordinal);
    }

    private static Func<int, Steering[]> Raise(int subsystem, double headroom) => size =>
        [.. Enumerable.Range(0, size).Select(index => index == subsystem ? new Steering([headroom]) : Steering.None)];

    private sealed class Scripted(params Func<int, Steering[]>[] rounds) : ICoordinationPolicy, INegotiation
    {
        private int _round;

        public INegotiation Begin(int maxRounds) => new Scripted(rounds);

        public IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports) =>
            rounds.ElementAtOrDefault(_round++)?.Invoke(reports.Count);
    }
}
