using ActorControl.Models.Expressions;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class WrittenEquationTests
{
    [Theory]
    [InlineData(
        "sin(x) + cos(x) + tan(x) + atan(x)", 0.479425538604 + 0.877582561890 + 0.546302489844 + 0.463647609001)]
    [InlineData("sinh(x) + cosh(x) - exp(x) + tanh(x)", 0.462117157260)]
    [InlineData("log(x) + sqrt(8*x) + abs(-x)", 2.5 - 0.693147180560)]
    [InlineData("min(x, 1, 0.25) + max(x, -x) + pow(x, -3)", 8.75)]
    [InlineData("(8*x)^1.5 + x^(1/pi)", 8 + 0.802008878961)]
    [InlineData("-x^-2/2*pi", -2 * Math.PI)]
    public void Every_function_has_its_usual_value(string expression, double atOneHalf)
    {
        var model = Model(Held($"u + {expression}", "set-point.x = 0.5"));

        Assert.Equal(-atOneHalf, model.Offsets[0], 1e-9);
    }

    [Fact]
    public void A_models_own_name_wins_over_a_built_in_one() =>
        Assert.Equal<double>([3, 6], Model(Single("pi = 3 - pi, exp = 2*pi - exp")).Equilibrium);

    [Fact]
    public void Parameters_definitions_and_initial_values_are_expressions()
    {
        var model = Model(Single("h = \"(2 - flow)/area\"", """
            parameters { r = 3, area = "pi*r^2" }
            definitions { speed = "sqrt(h)", flow = "speed/r" }
            initial.h = "area/pi"
            """));

        Assert.Equal((36, -27), (model.Equilibrium[0], model.InitialDeviations()[0]));
    }

    [Theory]
    [InlineData("x = \"1e-9 - 1e-12*sqrt(x)\"", 1e6)]
    [InlineData("x = \"1e-6 - sqrt(x)\"", 1e-12)]
    [InlineData("x = \"log(x) + 20\"", 2.061153622438558e-9)]
    [InlineData("x = \"1e-3 - 1e-14*(exp(x/0.025) - 1)\"", 0.6332109005736125)]
    [InlineData("x = \"2/x - 1e-5\"", 2e5)]
    public void An_equilibrium_is_found_with_no_guess_at_any_scale_and_from_a_domains_edge(
        string dynamics, double expected) =>
        Assert.Equal(1, Model(Single(dynamics)).Equilibrium[0] / expected, 1e-12);

    [Fact]
    public void Set_points_pin_down_a_continuum_of_equilibria()
    {
        var model = Model("""
            subsystems.s {
              dynamics { gap = "20 - v", v = "force - 0.5*v*abs(v)" }, inputs = [force], set-point.gap = 30
            }
            """);

        Assert.Equal<double>([30, 20, 200], [.. model.Equilibrium, .. model.Offsets]);
    }

    [Fact]
    public void Inputs_to_spare_get_offsets_inside_their_limits() => Assert.Equal<double>([0.25, 0.75], Model("""
        subsystems.s {
          dynamics.x = "u + v - sqrt(x)", inputs = [u, v], set-point.x = 1
          control-limit { u = [0, 0.5], v = [0, 2] }
        }
        """).Offsets);

    [Fact]
    public void A_sine_of_a_difference_is_one_term_of_one_form_in_every_equation()
    {
        var subsystem = Model(Single("a = \"-a - 2*sin(a - b)\", b = \"-b + sin(a - b)\"")).Subsystems[0];

        var term = Assert.Single(subsystem.Terms);
        Assert.Equal("a - b", subsystem.Forms[Assert.Single(term.Arguments).Form].Text);
        Assert.Equal([-2, 1], term.Weights.Select(weight => weight.Middle.ToDouble()));
    }

    [Theory]
    [InlineData("-x + u^2", "", "", "must enter affinely")]
    [InlineData("-x + sin(u)", "", "", "stands inside sin")]
    [InlineData("-x + x/(1 + u)", "", "", "must enter affinely")]
    [InlineData("-x + min(u, 1)", "", "", "Give its range as a control-limit")]
    [InlineData("-x + a", "", "definitions { a = \"u*b\", b = u }", "multiplied by an input")]
    [InlineData("-x + a + u", "", "definitions.a = \"1 + a\"", "itself")]
    [InlineData("-x + a + u", "", "definitions { a = \"b\", b = \"2*a\" }", "itself")]
    [InlineData("u - log(x)", "set-point.x = -1", "", "at the equilibrium, with x = -1, log(-1) is not defined")]
    [InlineData(
        "u - sqrt(x)",
        "set-point.x = 1",
        "initial.x = -4",
        "at the initial state, with x = -4, sqrt(-4) is not defined")]
    [InlineData("1 + (x - 2)*u", "set-point.x = 2", "", "the inputs cannot hold the set-point of 'x'")]
    [InlineData(
        "u - x",
        "set-point.x = 3, control-limit.u = [0, 2]",
        "",
        "the offset of 'u' is 3, outside its control-limit [0, 2]")]
    [InlineData("u - x", "control-limit.u = [1, 2]", "", "Give its value at rest under 'equilibrium'")]
    [InlineData("u - x", "set-point.x = 3, state-limit.x = [0, 3]", "", "not inside its state-limit")]
    [InlineData("u - x", "state-limit.x = [1, -1]", "", "lower")]
    [InlineData("u - x", "", "subsystems.t.dynamics.y = \"u - y\"", "input")]
    public void Bad_equations_are_refused_with_their_place_and_cause(
        string rate, string keys, string rest, string cause)
    {
        var message = Cause($"{Held(rate, keys)}\n{rest}");

        Assert.Matches(@"^m\.conf:\d+:\d+: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("d{0} + d{0}", 200)]
    [InlineData("d{0}*d{0}", 200)]
    [InlineData("sin(d{0}) + cos(d{0})", 200)]
    [InlineData("sin(d{0})", 20_000)]
    public void Definitions_that_double_or_deepen_at_each_step_meet_a_limit(string step, int count)
    {
        var definitions = Join(count, k => $"d{k + 1} = \"{step.Replace("{0}", $"{k}", StringComparison.Ordinal)}\"");

        Assert.Contains("limit", Cause(Single($"x = \"-d{count}\"", $"definitions {{\nd0 = x\n{definitions}\n}}")));
    }

    [Fact]
    public void The_gradient_of_an_expression_is_its_derivative()
    {
        var equation = Model(Single("x = \"-x*exp(y)/sqrt(1 + x^2)\", y = -y")).Written[0];

        var gradient = equation.Gradient([0.75, 0]);

        Assert.Equal(-0.512, gradient[0], 1e-15);
        Assert.Equal(-0.6, gradient[1], 1e-15);
    }

    private static string Held(string rate, string keys) =>
        $"subsystems.s {{\ndynamics.x = \"{rate}\"\ninputs = [u]\n{keys}\n}}";
}
