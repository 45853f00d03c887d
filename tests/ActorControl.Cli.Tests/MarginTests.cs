using ActorControl.Models;
using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

/// <summary>Proofs with sampling, delay and tolerances, against answers that are known in closed form.</summary>
public sealed class MarginTests : IDisposable
{
    private const string Pendulums = "cases/field/pendulums.json";

    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    [Theory]
    [InlineData("pendulums", 5.7, "design.sampled=true simulation.sample-period=0.005 simulation.delay=0.005")]
    [InlineData("pendulums", 8.2, "design.gain-tolerance=0.05 tolerances.m=0.1 tolerances.k=0.2")]
    [InlineData("dc-microgrid", 0.13, "tolerances.P1=0.1 tolerances.P2=0.1")]
    public async Task A_field_model_is_certified_with_its_margins(string name, double mostEffort, string settings)
    {
        var (model, set) = ($"cases/field/{name}.json", Set(settings));

        await Expect(0, ["design", model, "--out", Out, .. set]);
        await Expect(0, ["verify", model, Out, .. set]);

        Assert.InRange((double)Json(Out)["totalEffort"]!, 0, mostEffort);
        Assert.InRange((double?)Json(Out)["floor"] ?? 0, name == "pendulums" ? 0 : 0.1, name == "pendulums" ? 0 : 0.5);
    }

    // From x = 1, x' = a·x + u needs a gain above the largest a over the weakest share of it that arrives.
    [Theory]
    [InlineData("", 2)]
    [InlineData("design.gain-tolerance=0.2", 2 / 0.8)]
    [InlineData("tolerances.a=0.25", 2.5)]
    [InlineData("tolerances.a.absolute=1 design.gain-tolerance=0.5", 3 / 0.5)]
    [InlineData("tolerances.root=0.1", 2 * 1.21)]
    public async Task The_effort_is_just_above_what_the_worst_plant_needs(string settings, double needed)
    {
        var design = (await new Designer().DesignAsync(Scalar(settings))).Design;

        Assert.True(design.IsCertified);
        Assert.InRange(design.TotalEffort, needed, 1.02 * needed);
    }

    // No gain makes x' = 2·x − k·x(t − τ) stable for τ ≥ 1/2.
    [Theory]
    [InlineData(0.2, true)]
    [InlineData(0.51, false)]
    [InlineData(2, false)]
    public async Task A_delay_that_no_law_can_stand_is_never_certified(double delay, bool isCertified)
    {
        var settings = FormattableString.Invariant($"design.sampled=true simulation.delay={delay}");

        var result = await new Designer().SimulateAsync(Scalar($"{settings} simulation.sample-period=0.01"));

        Assert.Equal(isCertified, result.Design.IsCertified);
        Assert.Equal(!isCertified, result.Explain().Contains("The margin that binds is design.sampled"));
        Assert.All(result.ClosedLoop?.Deviations ?? [], sample => Assert.InRange(sample[0], -1, 1));
    }

    [Theory]
    [InlineData("design.gain-tolerance=0.1 tolerances.a=0.9", @"binds is tolerances\.a: 4\d% of it")]
    [InlineData("design.gain-tolerance=0.6 tolerances.a=0.1", @"binds is design\.gain-tolerance: 4\d% of it")]
    [InlineData("design.gain-tolerance=0.25 tolerances.a=0.35", @"bind together: [56]\d% of each")]
    public async Task The_margin_that_binds_is_named_with_its_share(string settings, string expected)
    {
        // The limit allows a gain of 1.4 times the nominal need.
        var result = await new Designer().DesignAsync(Scalar($"subsystems.s.control-limit.u=2.8 {settings}"));

        Assert.Matches(expected, result.Explain());
    }

    [Fact]
    public async Task A_moved_equilibrium_is_within_the_distance_that_the_verdict_gives()
    {
        // With a load of 1 ± 0.2 the tank rests at 1 ± 0.2, and no input can help.
        var model = _scratch.Write(
            "m.conf", "parameters.load = 1, tolerances.load = 0.2, subsystems.s.dynamics.h = load - h, initial.h = 2");

        var run = await Expect(0, "run", model, "--out", Out);

        Assert.Contains("settles near its equilibrium", run.Output);
        Assert.Matches(@"h is within 0\.2\d* of 1", run.Output);
        Assert.Contains("At corners of the tolerances", await File.ReadAllTextAsync(Path.Combine(Out, "report.html")));
        await Expect(
            1, "design", model, "--out", Out, "--set", "design.max-floor=0.01", "--set",
            "subsystems.s.state-limit.h=[-0.5, 2.5]");
    }

    [Fact]
    public async Task Pendulums_with_a_delay_of_two_seconds_are_not_certified() => Assert.Contains(
        "of the sample period plus the delay can be proved",
        (await Expect(
            1, ["design", Pendulums, "--out", Out, .. Set("design.sampled=true simulation.delay=2")])).Output);

    [Theory]
    [InlineData("design.policy=negotiated tolerances.m=0.1", "negotiated cannot prove tolerances.m")]
    [InlineData("design.policy=local design.sampled=true", "local cannot prove design.sampled")]
    [InlineData("tolerances.mass=0.1", "is not one of the model's 'parameters'")]
    [InlineData("tolerances.m=10", "such as 0.1 for 10%")]
    [InlineData("tolerances.m.absolute=-1", "0 or more")]
    [InlineData("tolerances.m.relative=0.1", "unknown key")]
    [InlineData("parameters.c=0 tolerances.c=0.1", "a share of it is nothing")]
    [InlineData("design.gain-tolerance=1", "below 1")]
    [InlineData("design.max-floor=0", "above 0")]
    [InlineData("design.sampled=true simulation.loss=0.1", "covers no loss")]
    [InlineData("design.sampled=true simulation.control=continuous", "cannot be continuous")]
    public async Task A_margin_that_cannot_be_honoured_is_bad_input(string settings, string cause) =>
        Assert.Contains(cause, (await Expect(2, ["design", Pendulums, "--out", Out, .. Set(settings)])).Errors);

    [Fact]
    public async Task A_result_without_margins_is_rejected_for_a_model_with_them()
    {
        await Expect(0, "design", Pendulums, "--out", Out, "--set", "design.policy=hurwitz");

        var check = await Expect(1, "verify", Pendulums, Out, "--set", "design.gain-tolerance=0.001");

        Assert.Contains("only a joint proof covers those", check.Output);
    }

    [Fact]
    public async Task Compare_says_which_policies_cannot_prove_the_margins()
    {
        var comparison = await new Designer().CompareAsync(Scalar("tolerances.a=0.1"));

        var outcomes = Assert.Single(comparison.Points).Outcomes;
        Assert.Equal([Policy.Joint, Policy.Auto], outcomes.Where(each => each.IsCertified).Select(each => each.Policy));
    }

    public void Dispose() => _scratch.Dispose();

    private static string[] Set(string settings) =>
        [.. settings.Split(' ').SelectMany(each => new[] { "--set", each })];

    private static NetworkModel Scalar(string settings) => ModelReader.Parse(
        """
        parameters { root = 1, a = "2*root^2" }
        subsystems.s { dynamics.x = "a*x + u", inputs = [u] }
        initial.x = 1
        simulation.duration = 5
        """,
        "scalar",
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
