using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class BuilderTests
{
    [Fact]
    public void A_model_built_in_code_means_the_same_as_its_file()
    {
        var built = new ModelBuilder("Pair")
            .Parameter("k", 0.1)
            .Subsystem(
                "a.1",
                a => a.State("x", "y").State("y", "-x - y + k*(z - 2)").Control("y", limit: 2.5).Lyapunov("x^2 + y^2"))
            .Subsystem("b", b => b.State("z", "4 - z^2").Control("z"))
            .Equilibrium("z", 1.8)
            .Initial("x", -1e-7)
            .Disturbance(3, "x", 0.1)
            .Disturbance(3, "z", 0.2)
            .Policy(Policy.Hurwitz)
            .Set("design.min-level", 0.01)
            .Set("simulation.control", "sampled")
            .Build();
        var read = Model("""
            subsystems {
              "a.1" {
                dynamics { x = y, y = -x - y + 0.1*(z - 2) }
                controlled = [y], control-limit.y = 2.5, lyapunov = x^2 + y^2
              }
              b { dynamics.z = 4 - z^2, controlled = [z] }
            }
            equilibrium.z = 1.8, initial.x = -1e-7, disturbances = [{ time = 3, add { x = 0.1, z = 0.2 } }]
            design { policy = hurwitz, min-level = 0.01 }, simulation.control = sampled
            """);
        Assert.Equal(("Pair", read.Meaning()), (built.Name, built.Meaning()));
    }

    [Fact]
    public void A_builder_can_be_changed_and_used_again()
    {
        var builder = Decay().Initial("x", 1);
        var (first, second) = (builder.Build(), builder.Initial("x", 2).Build());
        Assert.Equal((1, 2), (first.InitialDeviations()[0], second.InitialDeviations()[0]));
    }

    [Fact]
    public void A_built_model_has_definitions_named_inputs_and_set_points()
    {
        var model = new ModelBuilder()
            .Definition("outflow", "2*sqrt(h)")
            .Subsystem("tank", tank =>
                tank.State("h", "pump - outflow").Input("pump", 0, 10).SetPoint("h", 9).StateLimit("h", 1, 20))
            .Build();

        Assert.Equal(("pump", 6, 9), (model.NameOf(1), model.Offsets[0], model.Equilibrium[0]));
        Assert.Equal((4, 8), (model.Subsystems[0].Inputs[0].Limit, model.Subsystems[0].StateLimits[0].Room));
    }

    [Fact]
    public void A_fault_is_named_by_its_key()
    {
        static void AssertRefused(string start, Func<ModelBuilder> builder)
        {
            var refusal = Assert.Throws<InputException>(() => builder().Build());
            Assert.StartsWith(start, refusal.Message, StringComparison.Ordinal);
        }

        AssertRefused("model: the model has no 'subsystems'", () => new ModelBuilder());
        AssertRefused(
            "subsystems.b.dynamics.y: unknown function 'ln'", () => Decay().Subsystem("b", b => b.State("y", "ln(x)")));
        AssertRefused(
            "subsystems.a.dynamics.x: the state 'x' already has", () => Decay().Subsystem("a", a => a.State("x", "x")));
        AssertRefused("initial.x: 'NaN' is not a finite number", () => Decay().Initial("x", double.NaN));
        AssertRefused("disturbances.0.add.q: unknown state 'q'", () => Decay().Disturbance(1, "q", 1));
        AssertRefused("design.min-level: 'min-level' must be positive", () => Decay().Set("design.min-level", -1));
    }

    private static ModelBuilder Decay() => new ModelBuilder().Subsystem("a", a => a.State("x", "-x"));
}
