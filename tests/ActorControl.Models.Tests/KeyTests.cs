using ActorControl.Algebra;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class KeyTests
{
    private const string Pair = """
        parameters { gain = 0.5 }
        subsystems { a { dynamics { x = y, y = -x - y + gain*z }, controlled = [y] }, b.dynamics.z = -z }
        disturbances = [ { time = 2, add.x = 1 } ]

        """;

    [Fact]
    public void Missing_keys_have_their_defaults()
    {
        var model = Model(Single("x = -x"));
        var design = new DesignOptions { Policy = Policy.Local, FallsBack = true };
        Assert.Equal(("m", design, new SimulationOptions()), (model.Name, model.Design, model.Simulation));
        Assert.Equal(Policy.Auto, Model(Single("x = -sin(x)")).Design.Policy);
        Assert.Null(Assert.Single(model.Initial));
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void Every_setting_is_read()
    {
        var model = Model(Pair + """
            design {
              policy = Negotiated, coordinator = on, lyapunov-degree = 4, control-degree = 3, max-control-degree = 9
              min-decay-rate = gain/5, min-level = 1e-2, max-rounds = 7, region-cap = 20
            }
            simulation { duration = 3, sample-period = "0.1", control = sampled, delay = 0.2, loss = 0.25, seed = 9 }
            """);
        var (design, simulation) = (model.Design, model.Simulation);
        Assert.Equal(
            (Policy.Negotiated, true, 7, 20.0),
            (design.Policy, design.Coordinator, design.MaxRounds, design.RegionCap));
        Assert.Equal((4, 3, 9), (design.LyapunovDegree, design.ControlDegree, design.MaxControlDegree));
        Assert.Equal((Rational.Of(1, 10), Rational.Of(1, 100)), (design.MinDecayRate, design.MinLevel));
        Assert.Equal(
            new()
            {
                Duration = 3,
                SamplePeriod = 0.1,
                Control = ControlMode.Sampled,
                Delay = 0.2,
                Loss = 0.25,
                Seed = 9,
            },
            simulation);
    }

    [Fact]
    public void A_high_control_degree_lifts_the_default_maximum() =>
        Assert.Equal(7, Model(Pair, "design.control-degree=7").Design.MaxControlDegree);

    [Theory]
    [InlineData("intial.x = 1", "unknown key 'intial'. Did you mean 'initial'?")]
    [InlineData("design.min_level = 1", "unknown key 'min_level'. Did you mean 'min-level'?")]
    [InlineData("simulation.solver = rk4", "The choices are: duration, sample-period")]
    [InlineData("subsystems.a.controled = [x]", "Did you mean 'controlled'?")]
    [InlineData("design.policy = hurwits", "Did you mean 'hurwitz'?")]
    [InlineData("design.coordinator = maybe", "'coordinator' cannot be 'maybe'")]
    [InlineData("design.lyapunov-degree = 3", "must be an even number from 2 to 32, but is '3'")]
    [InlineData("design.control-degree = 1.5", "must be a whole number")]
    [InlineData("design { control-degree = 3, max-control-degree = 2 }", "must be a whole number from 3")]
    [InlineData("design.min-level = 0", "must be positive")]
    [InlineData("design.min-decay-rate = -1", "must be positive")]
    [InlineData("design = local", "'design' must be an object")]
    [InlineData("simulation.loss = 1.5", "must be a probability")]
    [InlineData("simulation.delay = -1", "must be 0 or more")]
    [InlineData("simulation.duration = 1e9", "limit of 1,000,000 samples")]
    [InlineData("format = 2, future = 1", "'format' must be 1")]
    [InlineData("initial.xx = 1", "unknown state 'xx'. Did you mean 'x'?")]
    [InlineData("initial.x = y", "must be a constant")]
    [InlineData("initial.x = [1]", "must be a single value")]
    [InlineData("initial.x = NaN", "'NaN' is not a finite number")]
    [InlineData("initial.x = \"1,5\"", "'1,5' has a decimal comma")]
    [InlineData("parameters { p = q, q = 2*p }", "depends on itself")]
    [InlineData("subsystems.c.dynamics.gain = 0", "'gain' is both a parameter and a state")]
    [InlineData("subsystems.c.dynamics { x-1 = 0 }", "'x-1' cannot name a state")]
    [InlineData("subsystems.c {}", "the subsystem 'c' has no 'dynamics'")]
    [InlineData("subsystems.c.dynamics.z = -2*z", "the state 'z' conflicts with its equation at m.conf:2:")]
    [InlineData("subsystems.c { dynamics.z = -z, controlled = [z] }", "the shared state 'z' cannot be controlled")]
    [InlineData("subsystems.b.controlled = [x]", "'x' is a state of another subsystem")]
    [InlineData("subsystems.a.control-limit.x = 1", "is not in this subsystem's 'controlled' list")]
    [InlineData("subsystems.a.control-limit.y = 0", "must be positive")]
    [InlineData("subsystems.a.lyapunov = x^2 + y^2 + z^2", "uses 'z', which is not a state of this subsystem")]
    [InlineData("subsystems.a.lyapunov = x^2", "lacks the state 'y'")]
    [InlineData("subsystems.a.lyapunov = (x - 1)^2 + y^2", "has a constant or linear term")]
    public void A_faulty_key_is_refused_in_its_line(string line, string cause)
    {
        Assert.Equal(4, Refusal(Pair + line).Line);
        Assert.Contains(cause, Cause(Pair + line), StringComparison.Ordinal);
    }

    [Fact]
    public void Overrides_replace_add_and_merge_in_order()
    {
        var changed = Model(
            Pair,
            "parameters.gain=1",
            "parameters.gain = 1/4",
            "subsystems.a={control-limit.y=3}",
            "subsystems.b.controlled=[z]",
            "disturbances.0.time=5",
            "name=One, two # three");
        var written = Pair.Replace("0.5", "0.25", StringComparison.Ordinal)
            .Replace("time = 2", "time = 5", StringComparison.Ordinal);
        Assert.Equal(
            Model(written + "subsystems { a.control-limit.y = 3, b.controlled = z }").Meaning(), changed.Meaning());
        Assert.Equal("One, two # three", changed.Name);
    }

    [Theory]
    [InlineData("design.polcy=local", "unknown key 'polcy'. Did you mean 'policy'?")]
    [InlineData("design.policy", "expected KEY=VALUE")]
    [InlineData("design.policy=", "expected a value")]
    [InlineData("parameters.gain=0,5", "'0,5' has a decimal comma")]
    [InlineData("parameters.gian=1", "the model has no parameter 'gian'. Did you mean 'gain'?")]
    [InlineData("subsystems.aa.controlled=[y]", "the subsystem 'aa' has no 'dynamics'. Did you mean 'a'?")]
    [InlineData("disturbances.1.time=3", "'1' is not an item of this list")]
    [InlineData(
        "disturbances.0.time=0",
        "a disturbance's time must be positive, but is '0'. Put the state at time 0 under 'initial'")]
    [InlineData("disturbances=[{time=1}]", "a disturbance needs 'time' and 'add'")]
    public void A_faulty_override_is_named(string assignment, string cause) =>
        Assert.StartsWith($"--set {assignment}: {cause}", Cause(Pair, assignment), StringComparison.Ordinal);

    [Theory]
    [InlineData("x = -x", "policy = local", "Did you mean 'design.policy'?")]
    [InlineData("x = -k*x", "parameters.k = 1, k = 2", "Did you mean 'parameters.k'?")]
    [InlineData("x = -x, controlled = [x]", "", "belongs beside 'dynamics'")]
    [InlineData("x = -x + u", "", "list this equation's state under 'controlled'")]
    public void A_thing_in_the_wrong_place_is_told_where_it_belongs(string dynamics, string rest, string hint) =>
        Assert.Contains(hint, Cause(Single(dynamics, rest)), StringComparison.Ordinal);

    [Fact]
    public void Disturbances_are_sorted_and_those_at_one_time_are_added_exactly()
    {
        var model = Model(
            Pair, "disturbances=[{time=30, add.z=1}, {time=1, add.x=0.1}, {time=1.0, add {x=0.2, y=-1}}]");
        Assert.Equal([1.0, 30], model.Disturbances.Select(disturbance => disturbance.Time));
        Assert.Equal([new(0, 0.3), new KeyValuePair<int, double>(1, -1)], model.Disturbances[0].Add.ToArray());
        Assert.Contains("from t = 30 on never act", Assert.Single(model.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_delay_under_continuous_control_gets_a_warning()
    {
        var warning = Assert.Single(Model(Pair, "simulation.delay=0.1").Warnings);
        Assert.Contains("no effect", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_can_be_copied_with_other_options_or_scaled_disturbances()
    {
        var model = Model(Pair, "initial.z=0.4");
        Assert.Equal(
            Model(Pair, "initial.z=0.12", "disturbances.0.add.x=0.3", "design.policy=hurwitz", "simulation.seed=4")
                .Meaning(),
            model.WithDisturbancesScaled(0.3)
                .With(model.Design.Under(Policy.Hurwitz))
                .With(model.Simulation with { Seed = 4 })
                .Meaning());
        Assert.Equal(4, Case("regions/cubic-shifted", "initial.x=3").WithDisturbancesScaled(2).Initial[0]);
        Assert.Throws<InputException>(() => model.WithDisturbancesScaled(double.NaN));
    }
}
