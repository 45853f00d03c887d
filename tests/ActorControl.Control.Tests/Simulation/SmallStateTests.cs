using ActorControl.Control.Simulation;
using ActorControl.Models;
using static System.FormattableString;

namespace ActorControl.Control.Tests.Simulation;

public class SmallStateTests
{
    /// <summary>x − log x + y − log y is constant, which sets the depth of the troughs at 45·e^−45.</summary>
    [Theory]
    [InlineData("x*(1 - y)", 1)]
    [InlineData("x*(1 - y)", 0)]
    [InlineData("x*(1 - abs(y))", 1)]
    public void Prey_and_predators_return_on_time_from_troughs_of_1e_minus_18(string prey, int rest)
    {
        var (times, states) = Free($$"""
            subsystems { a.dynamics.x = "{{prey}}", b.dynamics.y = "y*(x - 1)" }
            equilibrium { x = {{rest}}, y = {{rest}} }, initial { x = 45, y = 1 }, simulation.duration = 160
            """);

        var x = states[0];
        var peaks = Enumerable.Range(1, x.Length - 2).Where(k => x[k] > x[k - 1] && x[k] > x[k + 1]);
        Assert.Equal([50.0, 100.05, 150.05], peaks.Select(k => times[k]));
        Assert.All(states, state => Assert.InRange(state.Min(), 1.28e-18, 1.4e-18));
        var sums = x.Zip(states[1], (a, b) => a + b - Math.Log(a * b));
        Assert.All(sums, sum => Assert.Equal(46 - Math.Log(45), sum, 1e-4));
    }

    [Theory]
    [InlineData(1e-30, 1)]
    [InlineData(1e-20, 1e9)]
    public void A_logistic_population_grows_from_a_trace_as_its_formula_says(double share, double capacity)
    {
        var (times, states) = Free(Invariant($$"""
            subsystems.s.dynamics.x = "x*(1 - x/{{capacity}})"
            equilibrium.x = {{capacity}}, initial.x = {{share * capacity}}
            simulation { duration = 90, sample-period = 10 }
            """));

        double Exact(double time) => capacity / (1 + (Math.Exp(-time) / share));
        Assert.All(times.Zip(states[0]), sample => Assert.Equal(1, sample.Second / Exact(sample.First), 1e-6));
    }

    [Fact]
    public void States_that_vanish_only_together_are_followed_too()
    {
        var (times, states) = Free("""
            subsystems.s.dynamics { exposed = "2*ill*(1 - ill) - exposed", ill = "2*exposed - 2*ill" }
            equilibrium { exposed = 0.5, ill = 0.5 }, initial { exposed = 1e-30, ill = 1e-30 }
            """);

        // Near 0 the equations are linear, and their larger eigenvalue is (√17 − 3)/2.
        var growth = Math.Log(states[1][^1] / states[1][^2]) / (times[^1] - times[^2]);
        Assert.Equal((Math.Sqrt(17) - 3) / 2, growth, 1e-6);
    }

    private static (ImmutableArray<double> Times, double[][] States) Free(string text)
    {
        var model = ModelReader.Parse(text);
        var run = NetworkSimulation.OpenLoop(model, CancellationToken.None);
        double[] Course(int state) => [.. run.Times.Select((_, k) => run.ValueAt(k, state, model.Equilibrium))];
        return (run.Times, [.. Enumerable.Range(0, model.StateNames.Length).Select(Course)]);
    }
}
