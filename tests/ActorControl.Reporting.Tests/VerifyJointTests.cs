namespace ActorControl.Reporting.Tests;

/// <summary>Each kind of claim in a true joint result, made false.</summary>
public sealed class VerifyJointTests : IDisposable
{
    private const string Tank = "subsystems.tank.dynamics.h=pump + 0.1*pull ";

    private readonly StoredRun _run = new("format-2-joint");

    [Fact]
    public void A_stored_joint_result_verifies() => Assert.Empty(_run.Verify().Failures);

    [Theory]
    [InlineData(Tank + "- 2*sqrt(h + 0.001*(h - 0.993954050898274)^2)", "other equations")]
    [InlineData(Tank + "- 2*sqrt(h) + exp(-1e20*(h - 1.2)^2)", "other equations")]
    [InlineData("parameters.g=9.810000001", "near enough to rest")]
    [InlineData("subsystems.arm.dynamics.q=1.2*w", "V falls")]
    [InlineData("subsystems.arm.state-limit.q=[0, 1.05]", "state-limit")]
    [InlineData("subsystems.arm.control-limit.torque=[2.2, 6]", "control-limit")]
    [InlineData("initial.w=0.1", "not inside the proved set")]
    [InlineData("initial.q=0.8 + 2*pi", "not inside the proved set")]
    [InlineData("design.min-decay-rate=0.5", "min-decay-rate")]
    [InlineData("disturbances=[{ time = 2, add.q = -1 }]", "cannot lead to this state")]
    public void The_right_result_is_rejected_for_another_model(string change, string cause) =>
        _run.AssertRejected(cause, change);

    [Theory]
    [InlineData("joint/level", "0.9", "not inside the proved set|the range of")]
    [InlineData("joint/level", "1.1", "the range of")]
    [InlineData("joint/level", "-1", "level must be positive")]
    [InlineData("joint/lyapunov", "\"q^2 + w^2 + h^2\"", "V is positive")]
    [InlineData("joint/lyapunov", "\"20*q^2 + 30*w^2 + 9*h^2 - q^4\"", "quadratic form")]
    [InlineData("joint/integrals", "[]", "another V")]
    [InlineData("joint/integrals/1/weight", "0.1", "V is positive")]
    [InlineData("joint/integrals/1/weight", "40", "V is positive")]
    [InlineData("joint/integrals/1/integrand", "\"s\"", "is not that of the term")]
    [InlineData("joint/integrals/1/to", "\"q\"", "is not that of the term")]
    [InlineData("joint", null, "no function")]
    [InlineData("decayRate", "0.5", "V falls")]
    [InlineData("floor", "0", "floor")]
    [InlineData("floor", "0.1", "floor")]
    [InlineData("totalEffort", "0.1", "totalEffort")]
    [InlineData("subsystems/arm/bound/torque", "0.5", "the bound on the input")]
    [InlineData("subsystems/arm/control/torque", "\"-0.1*q\"", "bound on the input|V falls")]
    [InlineData("subsystems/arm/control/torque", "\"-2*q - w - 1e-9*h\"", "own states")]
    [InlineData("subsystems/arm/control/torque", "\"-2*q - w - 1e-9*q^3\"", "linear")]
    [InlineData("subsystems/arm/range/w", "[-0.1, 0.3]", "ranges")]
    [InlineData("subsystems/tank/range", null, "ranges")]
    [InlineData("redesigns/0/state/q", "1", "redesign at t = 2: .*not inside")]
    [InlineData("redesigns/0/state/q", null, "every state")]
    [InlineData("redesigns/0/subsystems/tank", null, "every subsystem")]
    [InlineData("redesigns/0/decayRate", "0.9", "redesign at t = 2: .*V falls")]
    [InlineData("redesigns/0/joint", null, "redesign at t = 2: .*no function")]
    [InlineData("format", "1", "format 1")]
    public void A_false_claim_in_the_result_is_rejected(string path, string? value, string cause)
    {
        _run.Set("result.json", path, value);

        Assert.Matches(cause, string.Join('\n', _run.Verify().Failures));
    }

    [Theory]
    [InlineData("terms/0/sectors", "[[0.45, 0.7]]", "stay within the bounds")]
    [InlineData("terms/3/sectors", "[[0.6, 0.9]]", "stay within the bounds")]
    [InlineData("terms/1/sectors", "[[0, 1]]", "V falls")]
    [InlineData("terms", "[]", "other equations")]
    [InlineData("integrals/1/mean", "[0.95, 1]", "the integral of")]
    [InlineData("integrals/1/term", "2", "is not that of the term")]
    [InlineData("integrals/1/term", "99", "is not that of the term")]
    [InlineData("lower/squares", "[]", "V is positive")]
    [InlineData("pieces/0/inherited", "\"q^2\"", "lower bound on V")]
    [InlineData("pieces/0/parent", "0", "lower bound on V")]
    [InlineData("pieces", "[]", "the range of")]
    [InlineData("reaches/1/value", "0.25", "the range of q|ranges")]
    [InlineData("reaches/0/value", "1.5", "not shown to be defined")]
    [InlineData("reaches/0/value", "0", "not positive")]
    [InlineData("reaches/1/piece", "7", "the range of q")]
    [InlineData("bounds/torque/value", "0.4", "the bound on the input")]
    [InlineData("bounds/torque", null, "the bound on the input")]
    [InlineData("decay/multipliers", "[]", "V falls")]
    [InlineData("allowance", "0", "floor")]
    public void A_false_step_in_the_proof_is_rejected(string path, string? value, string cause)
    {
        _run.Set("certificates.json", $"design/joint/{path}", value);

        Assert.Matches(cause, string.Join('\n', _run.Verify().Failures));
    }

    public void Dispose() => _run.Dispose();
}
