using ActorControl.Models;
using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

/// <summary>The policies joint and auto, from the commands down.</summary>
public sealed class JointTests : IDisposable
{
    private const string Arm = "stored/format-2-joint/model.conf";

    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    [Theory]
    [InlineData("building", "joint", 0)]
    [InlineData("cstr", "negotiated", 7.7)]
    [InlineData("dc-microgrid", "joint", 0.0425)]
    [InlineData("droop", "joint", 0)]
    [InlineData("hopfield", "joint", 2.45)]
    [InlineData("kuramoto", "joint", 0)]
    [InlineData("mass-chain", "joint", 0)]
    [InlineData("pendulums", "negotiated", 5.2)]
    [InlineData("platoon", "joint", 610)]
    [InlineData("swing", "joint", 0)]
    [InlineData("tanks", "joint", 0)]
    public async Task A_field_model_is_certified_with_no_policy_named(string name, string winner, double mostEffort)
    {
        var run = await Expect(0, "design", $"cases/field/{name}.json", "--out", Out);
        await Expect(0, "verify", $"cases/field/{name}.json", Out);

        Assert.Equal(winner, (string)Json(Out)["policy"]!);
        Assert.InRange((double)Json(Out)["totalEffort"]!, 0, mostEffort);
        Assert.Equal(mostEffort == 0 ? 1 : 2, Json(Out)["run"]!["tried"]!.AsArray().Count);
        Assert.Contains($"It kept {winner}", run.Output);
    }

    [Fact]
    public async Task A_plain_model_keeps_a_local_design_and_hears_of_auto()
    {
        var run = await Expect(0, "design", "cases/networks/unstable-alone.json", "--out", Out);

        Assert.Equal(("local", 1), ((string)Json(Out)["policy"]!, (int)Json(Out)["format"]!));
        Assert.Contains("With design.policy = auto, it may need less effort", run.Output);
    }

    [Fact]
    public async Task A_plain_model_falls_back_to_auto_unless_it_names_local()
    {
        var model = _scratch.Write("m.conf", """
            subsystems {
              a.dynamics { x = v, v = "-x - 0.2*v + 8*(y - x)" }
              b.dynamics { y = w, w = "-y - 0.2*w + 8*(x - y) - y^3" }
            }
            initial.x = 0.1
            """);

        await Expect(1, "design", model, "--out", Out, "--set", "design.policy=local");
        var run = await Expect(0, "run", model, "--out", Out);
        await Expect(0, "verify", model, Out);

        Assert.Contains("tried local (no certificate) and joint (effort 0)", run.Output);
        Assert.Equal(2, (int)Json(Out)["format"]!);
    }

    [Fact]
    public async Task Polynomial_terms_keep_the_sign_that_a_sector_would_lose()
    {
        // V = x² + y² falls everywhere, but the sectors of the two cubic terms do not know that they cancel.
        var model = _scratch.Write("m.conf", """
            subsystems { a.dynamics.x = "-0.1*x + x*y^2", b.dynamics.y = "-0.1*y - x^2*y" }
            initial { x = 2, y = 2 }
            design.policy = joint
            """);

        await Expect(0, "design", model, "--out", Out);
        await Expect(0, "verify", model, Out);

        Assert.True((bool)Json(Out, "certificates.json")["design"]!["joint"]!["keepsPolynomials"]!);
    }

    [Theory]
    [InlineData("1e12")]
    [InlineData("1e6")]
    public async Task A_rounded_equilibrium_is_proved_in_fast_units_too(string speed)
    {
        var model = _scratch.Write("m.conf", $$"""
            subsystems.a.dynamics { x = "{{speed}}*v", v = "{{speed}}*(0.3 - sin(x) - 0.2*v)" }
            initial.x = 0.35
            design.policy = joint
            """);

        await Expect(0, "design", model, "--out", Out);
    }

    [Theory]
    [InlineData(1, @"certifies (4\d|50)% of the disturbance")]
    [InlineData(1001, "hurwitz certifies 25% of the disturbance")]
    public async Task Where_all_fail_the_share_that_can_be_certified_is_given(int size, string expected)
    {
        // The region of attraction is |x| < 1, which is just under half of the start.
        var others = Enumerable.Range(1, size - 1).Select(k => $"subsystems.s{k}.dynamics.z{k} = -z{k}");
        var model = _scratch.Write(
            "m.conf", $"subsystems.s.dynamics.x = \"x^3 - x\"\ninitial.x = 2.01\n{string.Join('\n', others)}");

        Assert.Matches(expected, (await Expect(1, "design", model, "--out", Out)).Output);
    }

    [Fact]
    public async Task Faults_and_workers_give_the_same_joint_claims_through_a_redesign()
    {
        await Expect(0, "run", Arm, "--out", Out);
        await Expect(0, "verify", Arm, Out);
        await Expect(
            0, "run", Arm, "--out", _scratch["faulty"], "--faults", "reorder,duplicate,drop,crash", "--seed", "1");
        using var main = new Child(["run", Arm, "--spawn", "2", "--out", _scratch["cluster"]]);
        await main.ExitsWith(0);

        Assert.NotNull(Assert.Single(Json(Out)["redesigns"]!.AsArray())!["joint"]);
        Assert.Equal(Claims(Out), Claims(_scratch["faulty"]));
        Assert.Equal(Claims(Out), Claims(_scratch["cluster"]));
    }

    [Theory]
    [InlineData(0.01, 0, true)]
    [InlineData(0.35, 1, true)]
    [InlineData(0.9, 1, false)]
    public async Task Only_a_jump_out_of_the_set_starts_a_redesign(double jump, int redesigns, bool isCertified)
    {
        var change = FormattableString.Invariant($"disturbances=[{{ time = 2, add.q = {jump} }}]");

        var result = await new Designer().SimulateAsync(ModelReader.Load(Arm, [change]));
        new ResultFolder(Out).Save(result);

        Assert.Equal((redesigns, isCertified), (result.Design.Redesigns.Length, result.Design.IsCertified));
        Assert.Equal(4, result.ClosedLoop!.Times[^1]);
    }

    [Fact]
    public async Task The_report_shows_the_function_under_its_bound_and_slices_of_the_set()
    {
        await Expect(0, "run", Arm, "--out", Out);

        var figures = Directory.GetFiles(Path.Combine(Out, "figures")).Select(Path.GetFileName);
        Assert.Superset(new HashSet<string?> { "bound-joint.svg", "slice-1-2.svg" }, figures.ToHashSet());
        Assert.DoesNotContain("NaN", await File.ReadAllTextAsync(Path.Combine(Out, "report.html")));
    }

    public void Dispose() => _scratch.Dispose();
}
