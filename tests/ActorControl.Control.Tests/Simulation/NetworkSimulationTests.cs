using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Simulation;

public class NetworkSimulationTests
{
    [Fact]
    public void A_harmonic_oscillator_follows_the_cosine_at_every_sample()
    {
        var run = Free("x = y, y = -x", "initial.x = 1");

        Assert.Equal(401, run.Times.Length);
        Assert.All(
            run.Times.Zip(run.Deviations), sample => Assert.Equal(Math.Cos(sample.First), sample.Second[0], 1e-6));
        Assert.Null(run.Escape);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void An_escape_is_found_at_its_time_in_any_units(double unit)
    {
        var run = Free(
            FormattableString.Invariant($"z = -z, x = \"x^2/{unit}\""),
            FormattableString.Invariant($"initial.x = {unit / 1.27}"));

        Assert.Equal(1, run.Escape!.State);
        Assert.Equal(1.27, run.Escape.Time, 1e-3);
        Assert.Equal(run.Escape.Time, run.Times[^1]);
    }

    [Fact]
    public void A_stiff_pair_follows_its_slow_mode()
    {
        var run = Free("x = \"-1e9*(x - y)\", y = \"-0.1*y\"", "initial.y = 1");

        Assert.Equal(Math.Exp(-2), run.Deviations[^1][0], 1e-6);
    }

    [Fact]
    public void A_disturbance_between_two_samples_acts_at_its_own_time()
    {
        var run = Free("x = -x", "simulation.duration = 2, disturbances = [{ time = 0.512, add.x = 3 }]");

        Assert.Equal(3 * Math.Exp(0.512 - 2), run.Deviations[^1][0], 1e-7);
    }

    [Fact]
    public void A_law_is_added_to_its_states_equation_and_its_input_is_recorded()
    {
        var simulation = new NetworkSimulation(Model("x = x", "initial.x = 1, simulation.duration = 1"));
        simulation.Apply(0, [new ControlLaw(0, -3.0 * Polynomial.Variable(0), 3)]);

        var run = Finish(simulation);

        Assert.Equal(Math.Exp(-2), run.Deviations[^1][0], 1e-7);
        Assert.Equal(-3 * Math.Exp(-2), run.Inputs[^1][0], 1e-7);
    }

    // With the input −x(0) held for the whole run, x falls linearly from when it arrives.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.125, 0.125)]
    public void A_held_input_acts_after_its_delay(double delay, double end)
    {
        var settings = FormattableString.Invariant(
            $"simulation {{ duration = 1, sample-period = 1, control = sampled, delay = {delay} }}");
        var simulation = new NetworkSimulation(Model("x = 0", $"initial.x = 1, {settings}"));
        simulation.Apply(0, [new ControlLaw(0, -Polynomial.Variable(0), 1)]);

        Assert.Equal(end, Finish(simulation).Deviations[^1][0], 1e-9);
    }

    [Fact]
    public void A_lost_input_leaves_the_last_one_in_place()
    {
        var simulation = new NetworkSimulation(
            Model("x = 0", "initial.x = 1, simulation { control = sampled, loss = 0.25 }"));
        simulation.Apply(0, [new ControlLaw(0, 0.1 * Polynomial.Variable(0), 1)]);

        var inputs = Finish(simulation).Inputs.Select(input => input[0]).ToArray();

        Assert.InRange(inputs.Distinct().Count(), 270, 330);
        Assert.Equal(inputs.Order(), inputs);
    }

    [Fact]
    public void A_run_that_needs_too_many_steps_is_cut_short_and_keeps_its_samples()
    {
        var run = Free("x = 1e7*y, y = -1e7*x", "initial.x = 1");

        Assert.True(run.IsCutShort);
        Assert.Null(run.Escape);
        Assert.InRange(run.Times[^1], 1e-3, 19);
    }

    private static NetworkModel Model(string dynamics, string rest) =>
        ModelReader.Parse($"subsystems.s {{ dynamics {{ {dynamics} }}, controlled = [x] }}\n{rest}");

    private static Trajectory Free(string dynamics, string rest) =>
        NetworkSimulation.OpenLoop(Model(dynamics, rest), CancellationToken.None);

    private static Trajectory Finish(NetworkSimulation simulation)
    {
        while (!simulation.IsFinished)
        {
            simulation.Advance(CancellationToken.None);
        }

        return simulation.ToTrajectory();
    }
}
