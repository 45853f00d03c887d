using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using static System.FormattableString;

namespace ActorControl.Control.Tests.Design;

public class LocalDesignerTests
{
    [Fact]
    public void The_nine_oscillators_get_the_reference_levels_and_bounds()
    {
        var design = Certified(TestNetwork.Case("van-der-pol-9"));

        double[] levels = [0.33, 0.08, 0.46, 0.25, 0.18, 0.08, 0.26, 0.94, 0.29];
        double[] bounds = [0.27, 0.03, 0, 0, 0.18, 0, 0.41, 2.93, 0.13];
        Assert.All(design.Subsystems, (entry, i) => Assert.Equal(levels[i], entry.Level, 0.006));
        Assert.All(design.Subsystems, (entry, i) => Assert.Equal(bounds[i], entry.Effort, 0.007 + (0.01 * bounds[i])));
        Assert.All(design.Subsystems, (entry, i) => Assert.Equal(bounds[i] == 0, entry.Control.IsEmpty));
    }

    [Theory]
    [InlineData("spring-chain", "local", 1.08)]
    [InlineData("spring-chain", "hurwitz", 0.97)]
    [InlineData("spring-chain-weak", "local", 0.245)]
    [InlineData("van-der-pol-9", "hurwitz", 3.91)]
    public void The_total_effort_is_that_of_the_dense_program(string name, string policy, double effort) =>
        Assert.Equal(effort, Certified(TestNetwork.Case(name, $"design.policy={policy}")).TotalEffort, 0.012 * effort);

    [Theory]
    [InlineData("overlapping")]
    [InlineData("three-way-term")]
    [InlineData("mixed-units")]
    [InlineData("linear")]
    [InlineData("unstable-alone")]
    [InlineData("competing-species")]
    public void Each_kind_of_model_is_certified_under_each_row_condition(string name)
    {
        Certified(TestNetwork.Case(name));
        Certified(TestNetwork.Case(name, "design.policy=hurwitz"));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-9, 1)]
    [InlineData(1e9, 1e4)]
    [InlineData(1, 1e-6)]
    public void A_scalar_subsystem_needs_exactly_the_gain_that_cancels_its_growth(double length, double rate)
    {
        // With V = x², the row 2·(rate − gain) ≤ −rate/1000 needs a gain of 1.0005·rate, at |x| ≤ 2·length.
        var network = TestNetwork.Text(Invariant($$"""
            subsystems.a { dynamics.x = "{{rate}}*x", controlled = [x], lyapunov = "(x/{{length}})^2" }
            initial.x = {{2 * length}}
            design.min-decay-rate = {{rate / 1000}}
            """));

        Assert.InRange(Certified(network).TotalEffort / (2.001 * length * rate), 1, 1.005);
    }

    [Fact]
    public void The_control_degree_is_raised_until_the_law_fits_its_limit()
    {
        var s8 = Certified(TestNetwork.Case("limited-actuator")).Subsystems[7];

        Assert.Equal(3, s8.Control[0].Law.Degree);
        Assert.Equal(1.73, s8.Effort, 0.02);
        Assert.Equal(new DesignNote.ControlDegreeRaised(3), Assert.Single(s8.Remarks));
    }

    [Fact]
    public void A_weak_actuator_is_named_with_the_bound_that_it_would_need()
    {
        var outcomes = TestNetwork.Case("weak-actuator").Solve();

        Assert.Equal([7], Enumerable.Range(0, 9).Where(i => outcomes[i].Design.Failure is not null));
        var failure = Assert.IsType<DesignFailure.OverLimit>(outcomes[7].Design.Failure);
        var (input, bound) = Assert.Single(failure.First.Bounds.Items);
        Assert.Equal(("y8", 0.01), (input.Name, input.Room!.Value.ToDouble()));
        Assert.InRange(bound, 2.895, 2.995);
    }

    [Fact]
    public void A_second_input_takes_over_what_the_first_may_not_do()
    {
        // Either input alone can cancel the cross term of dV/dt.
        const string Shear = """
            subsystems.a { dynamics { x = "-x + 4*y", y = "-y" }, controlled = [x, y], lyapunov = "x^2 + y^2" }
            initial.x = 1
            """;
        var free = Certified(TestNetwork.Text(Shear)).Subsystems[0].Control.MaxBy(law => law.Bound)!;
        var limit = Invariant($"subsystems.a.control-limit.{"xy"[free.State]}={0.1 * free.Bound}");

        var limited = Certified(TestNetwork.Text(Shear, limit, "design.max-control-degree=1")).Subsystems[0];

        Assert.InRange(limited.Control.Single(law => law.State == free.State).Bound, 0, 0.1 * free.Bound);
    }

    [Fact]
    public void Quartic_functions_get_the_higher_multipliers_that_they_need()
    {
        var design = Certified(TestNetwork.Case("van-der-pol-9", "design.lyapunov-degree=4"));

        Assert.All(design.Subsystems, entry => Assert.Equal(4, entry.Lyapunov.Degree));
    }

    [Theory]
    [InlineData(0.9, null)]
    [InlineData(1.1, typeof(DesignFailure.Outweighed))]
    public void A_free_linear_pair_is_certified_exactly_when_it_is_stable(double coupling, Type? failure)
    {
        var outcomes = TestNetwork.Text(Invariant($$"""
            subsystems.a { dynamics.x = "-x + {{coupling}}*y", lyapunov = "x^2" }
            subsystems.b { dynamics.y = "-y + {{coupling}}*x", lyapunov = "y^2" }
            initial { x = 1, y = 1 }
            """)).Solve();

        Assert.All(outcomes, outcome => Assert.Equal(failure is null, outcome.Design.Failure is null));
        Assert.Equal(failure, outcomes[0].Design.Failure?.GetType());
    }

    [Theory]
    [InlineData(0.99, true)]
    [InlineData(1.001, false)]
    public void A_free_subsystem_is_certified_only_from_inside_its_region(double start, bool expected)
    {
        var outcome = TestNetwork.Text(Invariant($"subsystems.a.dynamics.x = \"-x + x^3\"\ninitial.x = {start}"))
            .Solve()[0];

        Assert.Equal(expected, outcome.Design.Failure is null);
    }

    [Theory]
    [InlineData("0.21*x*b + 0.71*x*d + 0.081*x*f")]
    [InlineData("0.3*a - 0.3*c + 0.3*e")]
    [InlineData("0.5*a^2 - 0.5*c^2 + 0.1*e^2")]
    public void The_effort_is_that_of_one_block_over_the_whole_neighbourhood_where_pair_blocks_need_more(
        string coupling)
    {
        var model = $$"""
            subsystems {
              s { dynamics { x = y, y = "-1.515*y*(1 - x^2) - x + {{coupling}}" }, controlled = [y] }
              p.dynamics { a = b, b = "-1.2*b*(1 - a^2) - a" }
              q.dynamics { c = d, d = "-1.7*d*(1 - c^2) - c" }
              r.dynamics { e = f, f = "-1.4*f*(1 - e^2) - e" }
            }
            initial { x = 1.04, a = 0.75, c = 0.3, e = 0.85 }
            """;
        var problem = TestNetwork.Text(model).Problems()[0];
        var attempt = new Attempt(problem.Subsystem.Inputs, 1) { Blocks = Blocks.Whole };
        var solution = new LocalProgram(Neighbourhood.Of(problem)!, attempt).Solve(CancellationToken.None);
        var positivity = Positivity.Prove(problem.Own.Function, problem.Subsystem.States, CancellationToken.None)!;
        var whole = solution.ToDesign(positivity)!.Effort;

        Assert.InRange(Certified(TestNetwork.Text(model)).Subsystems[0].Effort / whole, 0.997, 1.003);
        Assert.InRange(
            Certified(TestNetwork.Text(model, "design.blocks=pairs")).Subsystems[0].Effort / whole, 1.005, 2);
    }

    [Fact]
    public void A_symmetric_problem_gets_an_odd_law()
    {
        var law = Certified(TestNetwork.Case("limited-actuator")).Subsystems[7].Control[0].Law;

        Assert.Equal([1, 3], law.Terms.Select(term => term.Monomial.Degree).Distinct());
    }

    [Fact]
    public void Subsystems_too_large_for_pair_blocks_are_certified_through_their_linear_coupling()
    {
        const int States = 8;
        static void Chain(SubsystemBuilder subsystem, string own, string other)
        {
            for (var k = 0; k < States; k++)
            {
                subsystem.State(
                    $"{own}{k}", $"-{own}{k} + 0.2*{own}{k}^3 + " + (k == 0 ? $"0.1*{other}0" : $"0.3*{own}{k - 1}"));
            }

            subsystem.Lyapunov(string.Join(" + ", Enumerable.Range(0, States).Select(k => $"{own}{k}^2")));
        }

        var network = new TestNetwork(new ModelBuilder()
            .Subsystem("a", s => Chain(s, "a", "b")).Subsystem("b", s => Chain(s, "b", "a")).Initial("a0", 1)
            .Initial("b3", 1).Build());

        Assert.True(network.Check(network.Design()).Holds);
    }

    [Fact]
    public void A_given_function_that_is_not_definite_is_a_reason_and_no_crash()
    {
        var network = TestNetwork.Text("""
            subsystems.a { dynamics { x = "-x + z", y = "-y" }, controlled = [x] }
            subsystems.b { dynamics.z = "-z + x" }
            """);
        var problems = network.Problems();
        var (x, y) = (Algebra.Polynomial.Variable(0), Algebra.Polynomial.Variable(1));
        var saddle = problems[0].Own with { Function = (x * x) - (y * y) };

        static Failure? FailureOf(LocalProblem problem) => LocalDesigner.Design(problem, default).Design.Failure;
        Assert.Equal(new DesignFailure.NotPositive(), FailureOf(problems[0] with { Own = saddle }));
        Assert.Equal(new DesignFailure.Unscalable(), FailureOf(problems[1] with { Neighbours = [saddle] }));
    }

    [Fact]
    public void The_exported_problem_has_the_effort_as_its_optimum()
    {
        var problem = TestNetwork.Case("van-der-pol-9").Problems()[7];

        var optimum = SdpSolver.Solve(LocalDesigner.Export(problem), SdpOptions.Default, default).PrimalObjective;

        var effort = LocalDesigner.Design(problem, default).Design.Effort;
        Assert.InRange(
            effort / (optimum * Neighbourhood.Of(problem)!.InputUnit(problem.Subsystem.Inputs[0])), 1, 1.003);
    }

    private static NetworkDesign Certified(TestNetwork network)
    {
        var design = network.Design();
        Assert.Empty(design.Subsystems.Select(entry => entry.Failure).OfType<Failure>());
        Assert.Empty(network.Check(design).Refutations);
        return design;
    }
}
