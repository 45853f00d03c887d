using System.Globalization;
using System.Text.Json.Nodes;
using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Nine = "samples/van-der-pol-9.conf";

    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    [Fact]
    public async Task The_sample_escapes_without_control_and_settles_with_it()
    {
        var run = await Expect(0, "run", Nine, "--out", Out);

        Assert.Contains("Certified: under the designed laws", run.Output);
        Assert.Equal(2.23, LastRow("open-loop.csv")[0], 0.02);
        Assert.Equal(20, LastRow("closed-loop.csv")[0]);
        Assert.All(LastRow("closed-loop.csv")[1..], state => Assert.Equal(0, state, 1e-4));
        Assert.Equal(3.94, (double)Json(Out)["totalEffort"]!, 0.02);
        await Expect(0, "verify", Nine, Out);
        await Expect(1, "verify", Nine, Out, "--set", "parameters.damping1=1.1");
    }

    [Theory]
    [InlineData("competing-species")]
    [InlineData("limited-actuator")]
    [InlineData("linear")]
    [InlineData("mixed-units")]
    [InlineData("overlapping")]
    [InlineData("spring-chain")]
    [InlineData("three-way-term")]
    [InlineData("unstable-alone")]
    public async Task A_case_is_certified_and_its_files_verify(string name)
    {
        await Expect(0, "run", $"cases/networks/{name}.json", "--out", Out);
        await Expect(0, "verify", $"cases/networks/{name}.json", Out);
    }

    [Fact]
    public async Task Actuator_limits_that_local_cannot_meet_are_met_by_negotiation()
    {
        var local = await Expect(
            1, "design", "samples/actuator-limits.conf", "--set", "design.policy=local", "--out", Out);
        Assert.Contains("s2: control design: it would need a bound of 2.6", local.Output);
        await Expect(1, "verify", "samples/actuator-limits.conf", Out);

        await Expect(0, "design", "samples/actuator-limits.conf", "--out", Out);
        await Expect(0, "verify", "samples/actuator-limits.conf", Out);
    }

    [Fact]
    public async Task Verbose_logs_the_solver_and_the_phases_and_changes_no_claim()
    {
        var quiet = await Expect(0, "design", "cases/networks/unstable-alone.json", "--out", _scratch["quiet"]);
        var verbose = await Expect(0, "design", "cases/networks/unstable-alone.json", "--out", Out, "--verbose");

        Assert.Matches(@"role 0, iteration 1: gap \d", verbose.Errors);
        Assert.Contains("phase Design begins", verbose.Errors);
        Assert.DoesNotContain("iteration", quiet.Errors);
        Assert.Equal(Claims(_scratch["quiet"]), Claims(Out));
    }

    [Fact]
    public async Task An_open_loop_that_cannot_be_followed_does_not_cost_the_design()
    {
        var run = await Expect(0, "run", "cases/reported/open-loop-stalls.json", "--out", Out);

        Assert.Contains("Without control, the simulation stops at t = ", run.Output);
        Assert.Equal(20, LastRow("closed-loop.csv")[0]);
    }

    [Fact]
    public async Task Stored_functions_and_injected_faults_give_the_same_claims()
    {
        await Expect(0, "lyapunov", Nine, "--out", _scratch["stored"]);
        await Expect(0, "design", Nine, "--out", _scratch["plain"]);

        var stored = _scratch["stored/lyapunov.json"];
        var faulty = await Expect(
            0, "design", Nine, "--lyapunov", stored, "--faults", "reorder,duplicate,drop,crash", "--out", Out);

        Assert.Matches(@"Faults injected: crash [1-9]", faulty.Output);
        Assert.Equal(Claims(_scratch["plain"]), Claims(Out));
        await Expect(2, "design", Nine, "--lyapunov", stored, "--set", "parameters.damping1=1.1", "--out", Out);
    }

    [Fact]
    public async Task Sampled_control_is_said_to_lie_outside_the_proof()
    {
        var run = await Expect(
            0, "run", "cases/networks/unstable-alone.json", "--set", "simulation.control=sampled", "--out", Out);

        Assert.Contains("Certified for continuous feedback only", run.Output);
        Assert.Contains("does not cover", run.Output);
        Assert.False((bool)Json(Out)["run"]!["sampled"]!["coveredByProof"]!);
    }

    [Fact]
    public async Task The_verdict_gives_the_equilibrium_and_warns_of_a_start_far_below_the_least_level()
    {
        var model = _scratch.Write(
            "m.conf", "subsystems.s { dynamics.x = x, controlled = x }, initial.x = 1, design.min-level = 10");

        var design = await Expect(0, "design", model, "--out", Out);
        var regions = await Expect(0, "lyapunov", "cases/regions/cubic-shifted.json", "--out", Out);

        Assert.Contains("from the equilibrium, where x = 2.", regions.Output);
        Assert.Contains("A lower min-level may need less control", design.Output);
    }

    [Fact]
    public async Task Compare_sweeps_and_finds_the_largest_disturbance_that_a_limit_allows()
    {
        // x' = x + u is held from x0 by a gain just above 1, so |u| ≤ 3 allows three times the start.
        var model = _scratch.Write(
            "m.conf",
            "subsystems.s { dynamics.x = x, controlled = [x], control-limit.x = 3 }, initial.x = 1, "
            + "design.max-control-degree = 1");

        await Expect(
            0, "compare", model, "--sweep", "disturbance=1,2", "--largest-disturbance",
            "--policies", "local,hurwitz", "--out", Out);

        var rows = File.ReadAllLines(Path.Combine(Out, "compare.csv")).Select(line => line.Split(',')).ToArray();
        Assert.Equal(["policy", "local", "hurwitz", "local", "hurwitz"], rows.Select(row => row[1]));
        Assert.All(rows[1..], row => Assert.Equal(Number(row[0]), Number(row[3]), 0.02));
        var limits = File.ReadLines(Path.Combine(Out, "largest-disturbance.csv")).Skip(1);
        Assert.All(limits, line => Assert.InRange(Number(line.Split(',')[1]), 2.95, 3));
    }

    [Fact]
    public async Task Each_subsystem_is_exported_as_a_problem_that_sdp_solves()
    {
        await Expect(0, "design", Nine, "--export-sdp", _scratch["sdp"], "--out", Out);

        var problem = Directory.GetFiles(_scratch["sdp"], "*s8*").Single();
        var answer = JsonNode.Parse((await Expect(0, "sdp", problem)).Output)!;

        Assert.Matches("^(near-)?optimal$", (string?)answer["status"]);
        Assert.Equal(9, Directory.GetFiles(_scratch["sdp"]).Length);
    }

    [Fact]
    public async Task A_generated_network_is_certified_and_passes_the_explorer()
    {
        var generated = await Expect(0, "generate", "van-der-pol", "--size", "6", "--topology", "grid", "--seed", "4");
        var model = _scratch.Write("grid.json", generated.Output);

        await Expect(0, "design", model, "--out", Out);
        var explored = await Expect(0, "explore", model, "--schedules", "20", "--seed", "1", "--out", Out);
        Assert.Contains("Passed", explored.Output);
    }

    [Theory]
    [InlineData("no such file", "run", "missing.conf")]
    [InlineData("'policy'", "run", Nine, "--set", "design.polcy=local")]
    [InlineData("--threads", "run", Nine, "--threads", "0")]
    [InlineData("--threads", "run", Nine, "--treads", "2")]
    [InlineData("reorder", "design", Nine, "--faults", "reordr")]
    [InlineData("--insecure", "node", "--listen", "0.0.0.0:0", "--advertise", "127.0.0.1:1", "--join", "127.0.0.1:1")]
    [InlineData("no such folder", "verify", Nine, "missing")]
    [InlineData("van-der-pol-9.conf:9:1", "sdp", Nine)]
    [InlineData("design", "desing", Nine)]
    [InlineData("--out needs a value", "design", Nine, "--out", "--quiet")]
    [InlineData("--out needs a value", "design", Nine, "--out", "--quite")]
    [InlineData("--out needs a value", "design", Nine, "--out", "")]
    [InlineData("--set needs a value", "design", Nine, "--set", "--out", "folder")]
    [InlineData("--size needs a value", "generate", "van-der-pol", "--size", "2", "--size")]
    [InlineData("/h", "design", "/h")]
    public async Task Bad_usage_exits_with_2_and_names_the_cause(string cause, params string[] args)
    {
        var refusal = await Expect(2, args);

        Assert.Contains(cause, refusal.Errors);
        Assert.Empty(refusal.Output);
    }

    [Fact]
    public async Task A_bad_model_or_an_interruption_leaves_the_earlier_results_and_says_whose_they_are()
    {
        await Expect(0, "design", "cases/networks/linear.json", "--out", Out);
        var (earlier, bad) = (Claims(Out), _scratch.Write("bad.conf", "subsystems.s.dynamics {\n  x = \"-erf(x)\"\n}"));

        var refusal = await Expect(2, "design", bad, "--out", Out);
        var interruption = await Of(["design", Nine, "--out", Out], new CancellationToken(canceled: true));

        Assert.StartsWith($"{bad}:2:9: ", refusal.Errors);
        Assert.Contains("those of an earlier run", refusal.Errors);
        Assert.Equal(3, interruption.Code);
        Assert.Equal(earlier, Claims(Out));
    }

    [Fact]
    public async Task Text_from_a_model_cannot_restyle_the_terminal()
    {
        var model = _scratch.Write(
            "m.json", """{ "name": "[red]\u001b[2J", "subsystems": { "[/]": { "dynamics": { "x": "-x" } } } }""");

        var design = await Expect(0, "design", model, "--out", Out);

        Assert.Contains("[red]", design.Output);
        Assert.Contains("[/]", design.Output);
        Assert.DoesNotContain('\e', design.Output + design.Errors);
    }

    public void Dispose() => _scratch.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private double[] LastRow(string file) =>
        [.. File.ReadLines(Path.Combine(Out, file)).Last().Split(',').Select(Number)];
}
