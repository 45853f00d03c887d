namespace ActorControl.Reporting.Tests;

public sealed class VerifyEnclosureTests : IDisposable
{
    private const string Tank = "subsystems.tank.dynamics.h=pump + 0.1*pull ";

    private readonly StoredRun _run = new("format-2");

    [Fact]
    public void A_result_stored_in_format_2_verifies() => Assert.Empty(_run.Verify().Failures);

    [Theory]
    [InlineData(Tank + "- 2*sqrt(h + 0.001*(h - 0.993954050898274)^2)", "tank: ")]
    [InlineData(Tank + "- 2*h^0.5000000001", "tank: ")]
    [InlineData(Tank + "- 2*sqrt(h) + exp(-1e20*(h - 1.2)^2)", "tank: ")]
    [InlineData(Tank + "- 2*sqrt(h) + 1e-300/(h - 1.2)", "tank: ")]
    [InlineData(Tank + "- 2.1*sqrt(h)", "equilibrium")]
    [InlineData("definitions.pull=k*sin(q - h + 0.5*(q - 0.8))", "arm: ")]
    [InlineData("definitions.pull=k*tanh(q - h)", "equilibrium")]
    [InlineData("parameters.g=9.810000001", "arm: ")]
    [InlineData("subsystems.arm.set-point.q=0.8000000001", "set-points")]
    [InlineData("equilibrium.pump=2.0000000001", "offsets")]
    [InlineData("subsystems.arm.state-limit.q=[0, 1.2]", "state-limit")]
    [InlineData("subsystems.tank.state-limit.h=[0.5, 2]", "redesign at t = 2: tank: ")]
    [InlineData("subsystems.arm.control-limit.torque=[2, 6]", "control-limit")]
    [InlineData("initial.q=pi/2.99", "above its level")]
    public void The_right_result_is_rejected_for_other_equations_or_limits(string change, string cause) =>
        _run.AssertRejected(cause, change);

    [Theory]
    [InlineData("subsystems/arm/range/q", "[0.4, 1.3]", "ranges")]
    [InlineData("subsystems/arm/range/q", "[0.3, 1.2]", "ranges")]
    [InlineData("subsystems/arm/range/q", "[0.3, 1.6]", "ranges")]
    [InlineData("subsystems/arm/control/torque", "\"-2*q - w\"", "arm: ")]
    [InlineData("equilibrium/h", "0.99395405", "at rest|rest at")]
    [InlineData("floor", "0", "floor")]
    [InlineData("floor", "1e-30", "floor")]
    [InlineData("floor", "0.1", "floor")]
    public void A_false_claim_in_the_result_is_rejected(string path, string value, string cause)
    {
        _run.Set("result.json", path, value);

        Assert.Matches(cause, string.Join('\n', _run.Verify().Failures));
    }

    [Theory]
    [InlineData("design/subsystems/tank/reaches/0/reach", "0.3", "the range of h")]
    [InlineData("design/subsystems/tank/reaches/1/reach", "0.7", "the range of h - q")]
    [InlineData("design/subsystems/tank/reaches/0/reach", "1.5", "sqrt(h) was not shown to be defined")]
    [InlineData("design/subsystems/tank/terms/0/sectors", "[[0.47, 0.55]]", "stay within the bounds")]
    [InlineData("design/subsystems/tank/terms/0/sectors", "[[0.46, 0.54]]", "stay within the bounds")]
    [InlineData("design/subsystems/tank/terms/0/sectors", "[[0, 0.55]]", "comparison matrix")]
    [InlineData("design/subsystems/tank/terms/0/sectors", "[]", "stay within the bounds")]
    [InlineData("design/subsystems/arm/terms/2/sectors", "[[0.5, 0.93]]", "stay within the bounds")]
    [InlineData("design/subsystems/tank/terms/0/pieces", "1", "stay within the bounds")]
    [InlineData("design/subsystems/tank/terms", "[]", "other equations")]
    [InlineData("design/subsystems/tank/allowance", "0", "floor")]
    [InlineData("regions/tank/terms/0/sectors", "[[0.45, 1.04]]", "stay within the bounds")]
    public void A_false_step_in_a_proof_is_rejected(string path, string value, string cause)
    {
        _run.Set("certificates.json", path, value);

        _run.AssertRejected(cause);
    }

    [Theory]
    [InlineData("arm/offset/torque", "2.512005344", "arm: ")]
    [InlineData("arm/offset/torque", "3", "not those that the model asks for")]
    [InlineData("tank/offset/pump", "2.1", "offsets")]
    public void A_false_offset_is_rejected_whether_or_not_the_redesign_repeats_it(
        string path, string value, string cause)
    {
        _run.Set("result.json", $"subsystems/{path}", value);
        _run.AssertRejected("a redesign");

        _run.Set("result.json", $"redesigns/0/subsystems/{path}", value);
        _run.AssertRejected(cause);
    }

    [Fact]
    public void A_result_cannot_drop_its_residuals_by_claiming_format_1()
    {
        Array.ForEach(["result.json", "lyapunov.json", "certificates.json"], file => _run.Set(file, "format", "1"));

        _run.AssertRejected("format 1");
    }

    public void Dispose() => _run.Dispose();
}
