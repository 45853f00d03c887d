using ActorControl.Certificates;
using ActorControl.Control.Simulation;

namespace ActorControl.Protocol.Tests;

public sealed class SimulationTests
{
    private const string Sampled = "simulation.control=sampled";

    [Fact]
    public void The_nine_oscillators_escape_without_control_and_stay_under_the_comparison_bound_with_it()
    {
        var result = new TestRun(Networks.Request("van-der-pol-9", RunGoal.Simulate)).Finish();

        Assert.Equal(2.23, result.OpenLoop!.Escape!.Time, 0.01);
        Assert.Empty(result.Design.Redesigns);
        var (entries, loop) = (result.Design.Subsystems, result.ClosedLoop!);
        Assert.Equal(401, loop.Times.Length);
        double[] ValuesAt(int sample) =>
            [.. entries.Select(entry => entry.Lyapunov.Evaluate(state => loop.Deviations[sample][state]))];
        var bound = ValuesAt(0);
        for (var sample = 1; sample < loop.Times.Length; sample++)
        {
            bound = Flow(entries, bound, loop.Times[sample] - loop.Times[sample - 1]);
            Assert.All(ValuesAt(sample).Zip(bound), pair => Assert.InRange(pair.First, 0, pair.Second * (1 + 1e-6)));
        }
    }

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    public void The_disturbed_oscillators_are_redesigned_twice_each_time_in_one_neighbourhood(string policy)
    {
        var result = new TestRun(
            Networks.Request("van-der-pol-9-disturbed", RunGoal.Simulate, $"design.policy={policy}")).Finish();

        Assert.True(result.Design.IsCertified);
        Assert.True(DesignChecker.Check(result.Model, result.Design, new ParallelOptions()).Holds);
        Assert.Equal([15, 15.05], result.Design.Redesigns.Select(redesign => redesign.Time));
        Assert.Equal([0, 4, 5], result.Design.Redesigns[0].Subsystems.Keys);
        Assert.Equal([0, 1, 8, 9, 10, 11], result.Design.Redesigns[0].State.Keys);
        Assert.Equal([0, 1, 4, 8], result.Design.Redesigns[1].Subsystems.Keys);
        Assert.All(result.ClosedLoop!.Deviations[^1], deviation => Assert.Equal(0, deviation, 1e-3));
    }

    [Theory]
    [InlineData(20, "local")]
    [InlineData(200, "local")]
    [InlineData(20, "hurwitz")]
    public void One_disturbance_costs_three_solves_in_a_ring_of_any_size(int size, string policy)
    {
        var run = new TestRun(Networks.Ring(size, [$"design.policy={policy}"]));
        var result = run.Finish();

        Assert.True(result.Design.IsCertified);
        Assert.Equal(size + 3, run.Jobs.OfType<SolveJob>().Count());
    }

    [Fact]
    public void Under_local_the_subsystems_start_a_redesign_themselves()
    {
        var run = new TestRun(Networks.Ring(8));

        Assert.Single(run.Finish().Design.Redesigns);
        Assert.DoesNotContain(run.Log, post => post.Message is Solve or OfferWanted);
        Assert.Equal(8, run.Log.Count(post => post.Message is Update));
    }

    [Fact]
    public void Neighbours_that_are_hit_at_once_end_with_each_others_new_levels()
    {
        var result = new TestRun(Networks.Ring(8, ["disturbances.0.add.x2=0.7", "disturbances.0.add.x3=0.8"])).Finish();

        Assert.Equal([0, 1, 2, 3, 4], Assert.Single(result.Design.Redesigns).Subsystems.Keys);
        Assert.True(DesignChecker.Check(result.Model, result.Design, new ParallelOptions()).Holds);
    }

    [Fact]
    public void A_disturbance_within_the_levels_starts_no_redesign() =>
        Assert.Empty(new TestRun(Networks.Ring(3, jump: "-0.1")).Finish().Design.Redesigns);

    [Fact]
    public void A_disturbance_at_the_last_instant_is_still_redesigned_for() =>
        Assert.Single(new TestRun(Networks.Ring(3, ["simulation.duration=1"])).Finish().Design.Redesigns);

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    public void After_a_failed_redesign_the_old_laws_run_on_and_no_other_is_tried(string policy)
    {
        var run = new TestRun(
            Networks.Ring(4, [$"design.policy={policy}", "design.max-control-degree=1"], jump: "2.5", limit: "0.1"));
        var result = run.Finish();

        Assert.False(result.Design.IsCertified);
        Assert.Equal(1, Assert.IsType<NetworkFailure.Infeasible>(result.Design.Failure).RedesignTime);
        Assert.Contains(Assert.Single(result.Design.Redesigns).Subsystems.Values, entry => entry.Failure is not null);
        Assert.Single(run.Events.OfType<DesignAccepted>());
        AssertInputsFollow(result.ClosedLoop!, _ => result.Design.Subsystems[1].Control[0]);
    }

    [Fact]
    public void Sampled_inputs_come_from_the_laws_in_force_at_each_sample()
    {
        var result = new TestRun(Networks.Ring(4, [Sampled])).Finish();

        var (before, after) = (result.Design.Subsystems[0], Assert.Single(result.Design.Redesigns).Subsystems[0]);
        Assert.NotEqual(before.Control[0].Law, after.Control[0].Law);
        AssertInputsFollow(result.ClosedLoop!, time => (time < 1 ? before : after).Control[0]);
    }

    [Fact]
    public void Under_sampled_control_a_level_that_drifts_away_is_reported_and_not_redesigned_for()
    {
        var result = new TestRun(Networks.Ring(3, [Sampled, "simulation.delay=5", "disturbances=[]"])).Finish();

        Assert.Equal([0, 1, 2], result.LevelsBroken.ToArray());
        Assert.Empty(result.Design.Redesigns);
    }

    private static void AssertInputsFollow(Trajectory loop, Func<double, ControlLaw> lawAt)
    {
        Assert.Equal(3, loop.Times[^1]);
        foreach (var (time, deviations, inputs) in loop.Times.Zip(loop.Deviations, loop.Inputs))
        {
            var law = lawAt(time);
            Assert.Equal(
                law.Law.Evaluate(state => deviations[state]), inputs[loop.InputStates.IndexOf(law.State)], 1e-12);
        }
    }

    /// <summary>e^(At)·v by its series, for a short time t.</summary>
    private static double[] Flow(ImmutableArray<SubsystemDesign> entries, double[] start, double time)
    {
        var (sum, term) = (start, start);
        for (var power = 1; power <= 30; power++)
        {
            term = [.. entries.Select(entry => entry.Row.Sum(a => a.Value * term[a.Subsystem]) * time / power)];
            sum = [.. sum.Zip(term, (x, y) => x + y)];
        }

        return sum;
    }
}
