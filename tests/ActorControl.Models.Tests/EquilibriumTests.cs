using ActorControl.Algebra;
using CsCheck;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class EquilibriumTests
{
    [Fact]
    public void Competing_species_rest_at_the_doubles_nearest_to_the_solution_of_their_linear_system() =>
        Assert.Equal<double>([247 / 205.0, 54 / 41.0, 453 / 410.0], Case("networks/competing-species").Equilibrium);

    [Fact]
    public void The_dynamics_are_rewritten_in_deviations()
    {
        var model = Case("regions/cubic-shifted", "equilibrium.x=2.2", "initial.x=2.5");
        Assert.Equal("-1*x + 1*x^3", model.Text(model.Subsystems[0].Dynamics[0]));
        Assert.Equal<double>([0.5], model.InitialDeviations());
    }

    [Theory]
    [InlineData("x = 2 - x^2", "x = 1", new[] { 1.4142135623730951 })]
    [InlineData("x = 2 - x^2", "x = -1e6", new[] { -1.4142135623730951 })]
    [InlineData("x = 1 - x^3", "x = 0.001", new[] { 1.0 })]
    [InlineData("x = 1e-20 - x", "x = 1", new[] { 1e-20 })]
    [InlineData("x = -x + x^3", "x = 0.2", new[] { 0.0 })]
    [InlineData("x = -x^3", "x = 0.1", new[] { 0.0 })]
    [InlineData("x = -x^9", "x = 5", new[] { 0.0 })]
    [InlineData("x = -(x - 2)^3", "x = 1.9", new[] { 2.0 })]
    [InlineData("x = -(x - 0.1)^5", "x = 0.3", new[] { 0.1 })]
    [InlineData("x = -(x - 1e4)^2*(x + 1)", "x = 9000", new[] { 1e4 })]
    [InlineData("x = y, y = 1 - 3*x - y", "x = 0.3, y = 0.1", new[] { 1 / 3.0, 0 })]
    [InlineData("x = 1 - x*y, y = 4 - y", "", new[] { 0.25, 4 })]
    [InlineData("x = 0, y = x - 2*y", "x = 3, y = 3", new[] { 3, 1.5 })]
    [InlineData("x = -x, y = -x^2*y", "x = 0, y = 7", new[] { 0.0, 7 })]
    [InlineData("x = x*(1 - x - 2*y), y = y*(3 - x - 7*y)", "x = 0.01, y = 0.45", new[] { 0, 3 / 7.0 })]
    [InlineData("x = -(x - 2)^3 + y^2, y = -y, z = 1 - 3*z", "x = 2.1, y = 0.01", new[] { 2, 0, 1 / 3.0 })]
    [InlineData("x = 2e18 - x^2, y = 1e-18*x^2*3e-9 - 2*y", "x = 1e9", new[] { 1414213562.373095, 3e-9 })]
    [InlineData("x = 1.001 - (x - 101325) + 1e-3*(x - 101325)^4 - 2e-3", "x = 101325", new[] { 101326.0 })]
    public void The_guess_is_refined_to_the_nearest_doubles(string dynamics, string guess, double[] expected) =>
        Assert.Equal(expected, Model(Single(dynamics, $"equilibrium {{ {guess} }}")).Equilibrium.ToArray());

    [Fact]
    public void A_conservation_law_leaves_a_line_of_equilibria_and_one_near_the_guess_is_taken()
    {
        var point = Model(Single("x = 3*y - x, y = x - 3*y", "equilibrium { x = 3.1, y = 1 }")).Equilibrium;
        Assert.Equal(3 * point[1], point[0], 1e-14);
        Assert.InRange(point[0], 2.99, 3.11);
    }

    [Theory]
    [InlineData("x = -x\ny = 1 + y^2", "y = 0.3")]
    [InlineData("x = -x\ny = 1", "")]
    [InlineData("x = -x\ny = 1 - y^2", "")]
    [InlineData("x = -x\ny = (y - 1)^2 + 1e-9", "y = 2")]
    [InlineData("x = -x\ny = 0.01 + (y - 101325)^2", "y = 101325")]
    [InlineData("x = -x\ny = 1000 + (y - 101325)^4", "y = 101325.5")]
    [InlineData("x = -x\ny = 1 - 0.1*(y - 600) + 1e-4*(y - 600)^6", "y = 600")]
    public void Without_an_equilibrium_the_offending_equation_is_named(string dynamics, string guess) =>
        Assert.StartsWith(
            "m.conf:3:5: no equilibrium near the guess: the equation of 'y'",
            Cause(Single(dynamics, $"equilibrium {{ {guess} }}")),
            StringComparison.Ordinal);

    [Fact]
    public void An_equilibrium_far_from_the_guess_gets_a_warning() => Assert.StartsWith(
        "The equilibrium is far from the guess: 'x' = 50 instead of 1.",
        Assert.Single(Model(Single("x = 2500 - x^2", "equilibrium.x = 1")).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void Where_there_is_no_guess_no_warning_says_far_from_it() => Assert.DoesNotContain(
        Model(Single("x = 50 - x", "initial.x = 1")).Warnings,
        warning => warning.Contains("far from the guess", StringComparison.Ordinal));

    [Fact]
    public void The_same_equilibrium_is_found_in_any_units() =>
        Assert.All(Gen.Int[-12, 12].Array[4].Cases(100), powers =>
        {
            var (a, b, c, time) = ($"(a/1e{powers[0]})", $"(b/1e{powers[1]})", $"(c/1e{powers[2]})", $"1e{powers[3]}");
            var model = Model(Single(
                $"a = {time}*a*(1.6 - {a} - 0.3*{b}), b = {time}*b*(2 - 0.2*{a} - {b} - 0.4*{c}), "
                + $"c = {time}*c*(1.5 - 0.3*{b} - {c})",
                $"equilibrium {{ a = 1e{powers[0]}, b = 1e{powers[1]}, c = 1e{powers[2]} }}"));
            Rational[] exact = [Rational.Of(247, 205), Rational.Of(54, 41), Rational.Of(453, 410)];
            var expected = exact.Select((value, k) => (value * Rational.FromDecimal(1, powers[k])).ToDouble());
            Assert.Equal(expected, model.Equilibrium);
        });

    [Fact]
    public void A_long_heat_conductor_rests_on_a_straight_line()
    {
        const int Length = 5000;
        var rod = Join(Length - 1, i => $"subsystems.s{i}.dynamics.u{i + 1} = u{i} - 2*u{i + 1} + u{i + 2}");
        var model = Model($"{rod}\nparameters {{ u0 = 0, u{Length} = {Length} }}");
        Assert.Equal(Enumerable.Range(1, Length - 1).Select(i => (double)i), model.Equilibrium);
    }

    [Fact]
    public void A_random_network_that_elimination_would_fill_in_is_solved()
    {
        const int Size = 3000;
        var links = Gen.Int[0, Size - 1].Array[3].Cases(Size).ToList();
        static string Rest(int i) => i % 3 == 0 ? "0" : $"{i % 7}/7";
        var network = Join(Size, i =>
            $"subsystems.s{i}.dynamics.x{i} = -(x{i} - {Rest(i)})*(4 + x{i}^2) + "
            + $"{Join(3, k => $"x{links[i][k]} - {Rest(links[i][k])}", " + ")}");
        var point = Model(network).Equilibrium;
        Assert.All(Enumerable.Range(0, Size), i => Assert.Equal(i % 3 == 0 ? 0 : i % 7 / 7.0, point[i], 1e-15));
    }
}
