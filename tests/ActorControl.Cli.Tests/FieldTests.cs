using System.Globalization;
using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

/// <summary>The commands on equations as their textbooks have them.</summary>
public sealed class FieldTests : IDisposable
{
    private const string Arm = "stored/format-2/model.conf";

    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    [Theory]
    [InlineData("building", 0)]
    [InlineData("hopfield", 6.9)]
    [InlineData("kuramoto", 0)]
    [InlineData("pendulums", 5.2)]
    [InlineData("swing", 1.5)]
    [InlineData("tanks", 0)]
    public async Task A_field_model_is_certified_by_negotiation_and_verifies(string name, double mostEffort)
    {
        await Expect(0, "run", $"cases/field/{name}.json", "--set", "design.policy=negotiated", "--out", Out);
        await Expect(0, "verify", $"cases/field/{name}.json", Out);

        Assert.InRange((double)Json(Out)["totalEffort"]!, 0, mostEffort);
    }

    [Theory]
    [InlineData("x = \"-0.1*x - x*sqrt(x^2 + z^2)\", z = \"-0.1*z - z*sqrt(x^2 + z^2)\"", "-y + x")]
    [InlineData("x = \"-x - z*abs(z)\", z = \"1e6*(x - z)\"", "-1e-2*tanh(y) + 1e-12*x + 1e-3*z")]
    public async Task A_stable_cascade_needs_no_control_whatever_its_scales(string driver, string follower)
    {
        var model = _scratch.Write(
            "m.conf", $$"""subsystems { a.dynamics { {{driver}} }, b.dynamics.y = "{{follower}}" }, initial.x = 0.5""");

        await Expect(0, "design", model, "--set", "design.policy=negotiated", "--out", Out);
    }

    [Fact]
    public async Task An_offset_at_the_end_of_its_limit_is_named_as_the_cause()
    {
        var model = _scratch.Write(
            "m.conf", "subsystems.s { dynamics.x = x + u, inputs = [u], control-limit.u = [0, 1] }, initial.x = 0.1");

        Assert.Contains(
            "the offset of u, 0, is at the end of its control-limit",
            (await Expect(1, "design", model, "--out", Out)).Output);
    }

    [Fact]
    public async Task The_table_the_report_and_the_csv_files_are_in_the_models_own_inputs_and_units()
    {
        var run = await Expect(
            0, "run", Arm, "--out", Out, "--set", "disturbances=[]", "--set", "simulation.duration=400");

        // At rest (2 + cos q)·torque = g·cos q + k·sin(q − h), with q = 0.8 and h = 0.99395.
        Assert.Matches(@"torque +2\.512 +1\.\d+ to 3\.\d+ +0 to 6", run.Output);
        Assert.Matches(@"q +0\.8 +0\.\d+ to 1\.\d+ +0 to 1\.5", run.Output);
        Assert.Contains(
            "<var>torque</var> = <span class=\"term\">2.51</span>",
            await File.ReadAllTextAsync(Path.Combine(Out, "report.html")));
        Assert.Equal([400, 2.512, 2], LastRow("inputs.csv", "t,torque,pump"));
        Assert.Equal([400, 0.8, 0, 0.994], LastRow("closed-loop.csv", "t,q,w,h"));
    }

    [Fact]
    public async Task Stored_functions_faults_and_workers_give_the_same_claims_through_a_redesign()
    {
        await Expect(0, "run", Arm, "--out", Out);
        await Expect(1, "lyapunov", Arm, "--out", _scratch["stored"]);
        await Expect(0, "run", Arm, "--out", _scratch["faulty"],
            "--faults", "reorder,duplicate,drop,crash", "--seed", "1",
            "--lyapunov", Path.Combine(_scratch["stored"], "lyapunov.json"));
        using var main = new Child(["run", Arm, "--spawn", "2", "--out", _scratch["cluster"]]);
        await main.ExitsWith(0);

        Assert.Single(Json(Out)["redesigns"]!.AsArray());
        Assert.Equal(Claims(Out), Claims(_scratch["faulty"]));
        Assert.Equal(Claims(Out), Claims(_scratch["cluster"]));
    }

    [Fact]
    public async Task Compare_and_explore_take_such_a_model()
    {
        var comparison = await Expect(0, "compare", Arm, "--out", Out, "--set", "design.max-rounds=8");
        await Expect(0, "explore", Arm, "--schedules", "50", "--seed", "1");

        Assert.Matches("hurwitz +yes", comparison.Output);
        Assert.Matches("negotiated +yes", comparison.Output);
    }

    [Fact]
    public async Task The_region_of_a_sine_ends_just_before_the_next_equilibrium()
    {
        var model = _scratch.Write("sine.conf", "subsystems.s.dynamics.x = \"-sin(x)\", initial.x = 1");

        await Expect(0, "lyapunov", model, "--out", Out);
        await Expect(0, "verify", model, Out);

        var function = (string)Json(Out, "lyapunov.json")["subsystems"]!["s"]!["lyapunov"]!;
        Assert.InRange(Math.Pow(double.Parse(function.Split('*')[0], CultureInfo.InvariantCulture), -0.5), 3, Math.PI);
    }

    public void Dispose() => _scratch.Dispose();

    private double[] LastRow(string file, string header)
    {
        var lines = File.ReadAllLines(Path.Combine(Out, file));
        Assert.Equal(header, lines[0]);
        var cells = lines[^1].Split(',');
        return [.. cells.Select(cell => Math.Round(double.Parse(cell, CultureInfo.InvariantCulture), 3))];
    }
}
