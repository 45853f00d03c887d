using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Lyapunov;

public class RegionTests
{
    [Theory]
    [InlineData(1.0, 2, 6.5, 13.722)]
    [InlineData(1.0, 4, 11.3, 13.722)]
    [InlineData(1.0, 6, 13.4, 13.722)]
    [InlineData(1.2, 2, 6.63, 14.209)]
    [InlineData(2.0, 6, 16.0, 16.73)]
    public void The_oscillators_certified_area_is_near_the_true_one_and_never_above_it(
        double damping, int degree, double least, double whole)
    {
        var region = Proved(new ModelBuilder()
            .Parameter("mu", damping)
            .Subsystem("s", s => s.State("x", "y").State("y", "-mu*y*(1 - x^2) - x"))
            .Set("design.lyapunov-degree", degree)
            .Build());

        var area = Math.PI * Boundary(region.Lyapunov).Average(point => (point.X * point.X) + (point.Y * point.Y));
        Assert.InRange(area, least, whole);
    }

    // Each function is k·x² + ..., so its largest level in the case's own scale is the coefficient of x² there over k.
    [Theory]
    [InlineData("van-der-pol-given", 1.5, 2.304478)]
    [InlineData("parrilo", 1, 7.11147)]
    [InlineData("star", 1, 0.05)]
    [InlineData("cubic-shifted", 1, 1)]
    [InlineData("cubic-wide", 1, 1e8)]
    public void A_known_boundary_is_never_passed_and_is_reached_within_3_percent(
        string name, double coefficient, double level)
    {
        var region = Proved(Case(name));

        Assert.InRange(coefficient / region.Lyapunov[Monomial.Of(0, 0)], 0.97 * level, level);
        Assert.False(region.IsGlobal);
    }

    [Fact]
    public void An_unbounded_region_is_not_called_global_and_stays_inside_its_hyperbola()
    {
        var region = Proved(Case("hahn"));

        Assert.False(region.IsGlobal);
        Assert.InRange(Boundary(region.Lyapunov).Max(point => point.X * point.Y), 0.1, 1);
    }

    [Theory]
    [InlineData("x = -x - x^3")]
    [InlineData("x = y, y = -x - y")]
    [InlineData("x = -x^3")]
    public void A_globally_stable_subsystem_is_proved_so(string dynamics) =>
        Assert.True(Proved(ModelReader.Parse($"subsystems.s.dynamics {{ {dynamics} }}")).IsGlobal);

    [Fact]
    public void A_long_linear_cascade_is_proved_globally_stable()
    {
        var cascade = string.Join('\n', Enumerable.Range(1, 39).Select(k => $"x{k} = -x{k} + 0.3*x{k - 1}"));

        Assert.True(
            Proved(ModelReader.Parse($"subsystems.s.dynamics {{ x0 = -x0\n{cascade} }}\ninitial.x0 = 1")).IsGlobal);
    }

    [Fact]
    public void A_line_of_equilibria_gets_a_reason_and_no_region()
    {
        var region = Find(Case("line-of-equilibria"));

        Assert.Null(region.Proof);
        Assert.IsType<RegionFailure.NoneFound>(region.Failure);
    }

    [Fact]
    public void A_subsystem_that_is_unstable_alone_has_no_region_but_a_definite_function()
    {
        var model = ModelReader.Parse("subsystems.s { dynamics { x = y, y = x + x^3 }, controlled = [y] }");

        var region = Find(model);

        Assert.IsType<RegionFailure.Unstable>(region.Failure);
        Assert.NotNull(Positivity.Prove(region.Lyapunov, model.Subsystems[0].States, CancellationToken.None));
    }

    [Fact]
    public void A_change_of_units_rescales_the_region_and_nothing_else()
    {
        var plain = Proved(Case("van-der-pol")).Lyapunov;
        var scaled = Proved(ModelReader.Parse(
            "subsystems.s.dynamics { x = \"1e9*y\", y = \"-1000*y*(1 - (x/1e4)^2) - 0.001*x\" }")).Lyapunov;

        Assert.All(Boundary(plain), point =>
            Assert.Equal(1, scaled.Evaluate(state => state == 0 ? 1e4 * point.X : 0.01 * point.Y), 0.02));
    }

    private static NetworkModel Case(string name) => ModelReader.Load($"cases/regions/{name}.json");

    private static Region Find(NetworkModel model) =>
        LyapunovSearch.Find(model.Subsystems[0], model.Design, CancellationToken.None);

    private static Region Proved(NetworkModel model)
    {
        var region = Find(model);
        Assert.True(RegionChecker.Holds(model.Subsystems[0], region), region.Reason);
        return region;
    }

    /// <summary>Where V first reaches 1, along evenly spaced rays.</summary>
    private static IEnumerable<(double X, double Y)> Boundary(Polynomial<double> function) =>
        Enumerable.Range(0, 360).Select(degrees =>
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
            var radius = 1e-3;
            for (var growth = 0.01; growth > 1e-9; growth /= 10)
            {
                while (function.Evaluate(state => radius * (1 + growth) * (state == 0 ? cos : sin)) < 1)
                {
                    radius *= 1 + growth;
                }
            }

            return (radius * cos, radius * sin);
        });
}
