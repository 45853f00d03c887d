using ActorControl.Models;

namespace ActorControl.Reporting.Tests;

public sealed class VerifyTests : IDisposable
{
    private readonly StoredRun _run = new();

    [Fact]
    public void A_result_stored_in_format_1_still_verifies_and_its_functions_are_reused()
    {
        var warnings = new List<string>();

        Assert.Empty(_run.Folder.Verify(StoredRun.Model()).Failures);
        Assert.True(_run.Folder.LoadRegions(StoredRun.Model(), warnings.Add).IsCertified);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("subsystems/a/lyapunov", "\"0.68*x^2 + 2*x*y + 0.4*y^2\"", "positive definite")]
    [InlineData("subsystems/a/lyapunov", "\"0.3*x^2 + 0.2*x*y + 0.2*y^2\"", "positive definite")]
    [InlineData("subsystems/a/lyapunov", "\"0.68*x^2 + 0.48*x*y + 0.41*y^2 - 0.001*x^4\"", "positive definite")]
    [InlineData("subsystems/c/level", "0.9", "c: ")]
    [InlineData("subsystems/a/level", "2", "a: ")]
    [InlineData("subsystems/a/row/a", "-0.3", "comparison matrix")]
    [InlineData("subsystems/a/row/b", "0.1", "comparison matrix")]
    [InlineData("subsystems/a/row/b", "-0.5", "negative entry")]
    [InlineData("subsystems/a/row/b", "0.6", "invariant")]
    [InlineData("subsystems/a/row/b", null, "row")]
    [InlineData("subsystems/a/control/y", "\"-0.07*x - 0.04*y\"", "a: ")]
    [InlineData("subsystems/a/control/y", "\"-0.14*x - 0.088*y + 0.001*w\"", "own states")]
    [InlineData("subsystems/a/control/y", null, "no law")]
    [InlineData("subsystems/a/bound/y", "0.14", "bound on the input")]
    [InlineData("subsystems/c", null, "'c'")]
    [InlineData("policy", "\"local\"", "row sum")]
    [InlineData("totalEffort", "0.2", "totalEffort")]
    [InlineData("decayRate", "0.01", "decay rate")]
    [InlineData("decayRate", "0.0001", "min-decay-rate")]
    [InlineData("equilibrium/z", "0.3333", "equilibrium")]
    [InlineData("equilibrium/z", "0.33333333334", "at rest")]
    [InlineData("equilibrium/x", "1e-12", "at rest")]
    [InlineData("status", "\"not-certified\"", "not-certified")]
    [InlineData("redesigns/0/state/v", "1.5", "above its level")]
    [InlineData("redesigns/0/state/v", null, "missing")]
    [InlineData("redesigns/0/subsystems/b/level", "0.5", "redesign at t = 8")]
    [InlineData("redesigns/0/subsystems/b/bound/w", "0.4", "redesign at t = 8")]
    [InlineData("redesigns/0/subsystems/a/row/b", "0.1", "redesign at t = 8")]
    [InlineData("redesigns/0/decayRate", "0.01", "decay rate")]
    [InlineData("redesigns/0/time", "9", "another time")]
    [InlineData("redesigns", "[]", "redesign")]
    public void A_false_claim_in_the_design_is_rejected(string path, string? value, string cause)
    {
        _run.Set("result.json", path, value);

        _run.AssertRejected(cause);
    }

    [Fact]
    public void A_redesign_that_leaves_a_dependent_with_its_old_row_is_rejected()
    {
        _run.Set("result.json", "redesigns/0/subsystems/a", null);
        _run.Set("certificates.json", "design/redesigns/0/subsystems/a", null);

        _run.AssertRejected("redesign at t = 8: a: ");
    }

    [Theory]
    [InlineData("subsystems/a/lyapunov", "\"0.6*x^2 + 0.43*x*y + 0.36*y^2\"", "a: ")]
    [InlineData("subsystems/a/global", "true", "whole space")]
    [InlineData("subsystems/c/lyapunov", "\"-2*z^2\"", "positive definite")]
    [InlineData("equilibrium/z", "0.3", "equilibrium")]
    public void A_false_claim_of_a_region_is_rejected_beside_a_design_and_alone(string path, string value, string cause)
    {
        _run.Set("lyapunov.json", path, value);
        _run.AssertRejected(cause);

        File.Delete(_run["result.json"]);
        _run.AssertRejected(cause);
    }

    [Theory]
    [InlineData("subsystems.a.dynamics.y=-1.2*y*(1 - x^2) - x + 0.9*x*w", "a: ")]
    [InlineData("subsystems.b.dynamics.w=-1.5*w*(1 - v^2) - v - 0.7*v*y", "b: ")]
    [InlineData("subsystems.c.dynamics.z=-(z - 1/3) - (z - 1/3)^3 + 0.1*x + 0.01*w", "c: ")]
    [InlineData("subsystems.a.controlled=[x]", "not controlled")]
    [InlineData("subsystems.b.control-limit.w=0.2", "control-limit")]
    [InlineData("initial.x=0.801", "above its level")]
    [InlineData("design.min-decay-rate=0.002", "min-decay-rate")]
    [InlineData("disturbances=[]", "no disturbance at this time")]
    [InlineData("disturbances.0.time=9", "no disturbance at this time")]
    [InlineData("disturbances=[{ time = 8, add { z = 0.9 } }]", "changes no subsystem whose states")]
    [InlineData("disturbances.0.add.v=3", "b: the model's disturbance cannot lead")]
    [InlineData("disturbances.0.add.v=-0.9", "b: the model's disturbance cannot lead")]
    public void The_right_result_is_rejected_for_another_model(string change, string cause) =>
        _run.AssertRejected(cause, change);

    [Fact]
    public void A_result_without_its_proofs_is_rejected()
    {
        File.Delete(_run["certificates.json"]);

        _run.AssertRejected("proofs are missing");
    }

    [Fact]
    public void Stored_functions_serve_other_couplings_but_not_other_isolated_equations()
    {
        var recoupled = StoredRun.Model("subsystems.a.dynamics.y=-1.2*y*(1 - x^2) - x + 0.9*x*w");
        var redamped = StoredRun.Model("subsystems.a.dynamics.y=-1.3*y*(1 - x^2) - x + 0.6*x*w");

        Assert.True(_run.Folder.LoadRegions(recoupled).IsCertified);
        var refusal = Assert.Throws<InputException>(() => _run.Folder.LoadRegions(redamped));
        Assert.Contains("'a' was made for other equations", refusal.Message);
    }

    [Fact]
    public void A_stored_function_that_was_edited_loses_its_region()
    {
        _run.Set("lyapunov.json", "subsystems/a/lyapunov", "\"0.06*x^2 + 0.04*x*y + 0.04*y^2\"");

        var regions = _run.Folder.LoadRegions(StoredRun.Model()).Subsystems;
        Assert.Equal([false, true, true], regions.Select(region => region.Reason is null));
    }

    [Fact]
    public void A_later_format_is_refused_with_the_way_out()
    {
        _run.Set("result.json", "format", "99");

        Assert.Contains("upgrade", Assert.Throws<InputException>(() => _run.Folder.Verify(StoredRun.Model())).Message);
    }

    public void Dispose() => _run.Dispose();
}
