using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class DerivationTests
{
    [Fact]
    public void Every_case_and_sample_is_read_without_a_warning()
    {
        var cases = Directory.GetFiles(PathOf("cases"), "*.json", SearchOption.AllDirectories);
        var files = cases.Concat(Directory.GetFiles(PathOf("samples"))).ToList();
        Assert.InRange(files.Count, 25, int.MaxValue);
        Assert.All(files, file => Assert.Empty(ModelReader.Load(file).Warnings));
    }

    [Theory]
    [InlineData("van-der-pol-9")]
    [InlineData("spring-chain")]
    [InlineData("overlapping")]
    [InlineData("competing-species")]
    public void A_sample_means_the_same_as_its_case(string name) =>
        Assert.Equal(Case($"networks/{name}").Meaning(), ModelReader.Load(PathOf($"samples/{name}.conf")).Meaning());

    [Fact]
    public void The_first_oscillator_has_the_neighbours_and_isolated_dynamics_of_the_paper()
    {
        var model = Case("networks/van-der-pol-9");
        var first = model.Subsystems[0];
        Assert.Equal<int>([1, 4, 8], first.Neighbours);
        Assert.Equal(new Input(1, "y1", Limits: default), Assert.Single(first.Inputs));
        Assert.Equal(["1*y1", "-1*x1 - 63/50*y1 + 63/50*x1^2*y1"], first.IsolatedDynamics().Select(model.Text));
    }

    [Fact]
    public void Links_may_run_one_way_or_join_three_subsystems() => Assert.Equal(
        ["1 2 -> 1 2", "0 -> 0 2", "0 1 -> 0"],
        Case("networks/three-way-term").Subsystems
            .Select(s => $"{string.Join(' ', s.Neighbours)} -> {string.Join(' ', s.Dependents)}"));

    [Fact]
    public void A_shared_state_is_one_variable_and_all_its_owners_are_neighbours_of_its_users()
    {
        var model = Case("networks/overlapping", "subsystems.\"any text, even <this>\".dynamics.z=m - z");
        Assert.Equal<string>(["p", "m", "q", "z"], model.StateNames);
        Assert.Equal<string>(["m", "q"], model.Subsystems[1].StateNames);
        Assert.Equal<int>([0, 1], model.Subsystems[2].Neighbours);
        Assert.Equal("any text, even <this>", model.SubsystemNames[2]);
    }

    [Fact]
    public void A_link_whose_gain_is_zero_is_no_link()
    {
        var model = Case("networks/spring-chain", "parameters.k=0");
        Assert.All(model.Subsystems, subsystem => Assert.Empty(subsystem.Neighbours));
    }

    [Fact]
    public void A_disturbed_state_has_the_size_of_its_disturbance_and_a_lone_one_has_size_one() => Assert.Equal(
        [3.0, 7, 1],
        Sizes(Model(Single(
            "x = -x, y = -y, z = -z", "initial { x = -3, y = 2 }, disturbances = [{ time = 1, add.y = -7 }]"))));

    [Theory]
    [InlineData("-x", "-4*y + x*unit", 0.5)]
    [InlineData("-x", "-y^3/unit^2 + 2*unit*x^2", 2)]
    [InlineData("-x + 8*y/unit", "-y", 0.25)]
    public void A_state_at_rest_has_a_size_that_changes_with_its_units(string x, string y, double size) =>
        Assert.All([1, 1e-6, 1e9], unit =>
        {
            var builder = new ModelBuilder().Subsystem("a", a => a.State("x", x)).Subsystem("b", b => b.State("y", y));
            Assert.Equal(size, Sizes(builder.Parameter("unit", unit).Initial("x", 2).Build())[1] / unit, 1e-12);
        });

    [Theory]
    [InlineData("0.01")]
    [InlineData("30")]
    public void Sizes_stay_moderate_far_down_a_chain(string gain)
    {
        var chain = Join(500, i => $"subsystems.s{i + 1}.dynamics.x{i + 1} = -x{i + 1} + {gain}*x{i}");
        var model = Model(Single("x0 = -x0", $"initial.x0 = 1\n{chain}"));
        Assert.All(Sizes(model), size => Assert.InRange(size, 0.9e-5, 1e5));
    }

    [Fact]
    public void A_start_at_an_inexact_equilibrium_is_no_disturbance() =>
        Assert.Equal([0.1], Sizes(Model(Single("x = 0.1 - x", "equilibrium.x = 0.1, initial.x = 0.1"))));

    private static double[] Sizes(NetworkModel model) =>
        [.. model.Subsystems.SelectMany(subsystem => subsystem.TypicalSizes)];
}
