namespace ActorControl.Reporting.Tests;

/// <summary>A true result with every kind of margin, against wider margins and with false steps.</summary>
public sealed class VerifyMarginTests : IDisposable
{
    private readonly StoredRun _run = new("format-2-margins");

    [Theory]
    [InlineData]
    [InlineData("simulation.delay=0", "design.gain-tolerance=0.01", "tolerances.g=0.001")]
    [InlineData("design.sampled=false", "design.gain-tolerance=0")]
    public void The_result_holds_for_its_own_margins_and_for_narrower_ones(params string[] changes) =>
        Assert.Empty(_run.Verify(changes).Failures);

    [Theory]
    [InlineData("simulation.delay=0.0101", "the sample period and the delay")]
    [InlineData("simulation.sample-period=0.0101", "the sample period and the delay")]
    [InlineData("simulation.delay=1000", "the sample period and the delay")]
    [InlineData("design.gain-tolerance=0.0501", "gain-tolerance")]
    [InlineData("tolerances.g=0.0201", "the tolerance of g")]
    [InlineData("tolerances.c.absolute=0.1001", "the tolerance of c")]
    [InlineData("tolerances.J=0.001", "other equations")]
    [InlineData("design.max-floor=0.1", "max-floor")]
    public void It_is_rejected_for_wider_margins(string change, string cause) => _run.AssertRejected(cause, change);

    [Theory]
    [InlineData("gain", "0.5", "V falls")]
    [InlineData("lag", "0.1", "V falls")]
    [InlineData("lag", "-1", "negative")]
    [InlineData("lags/torque", "0", "V falls")]
    [InlineData("lags/torque", "-1", "negative")]
    [InlineData("pushes/~g", "1e-9", "V falls")]
    [InlineData("pushes/~g", "-1", "negative")]
    [InlineData("pushes/~g", "1e9", "floor")]
    [InlineData("pushes/~g", null, "floor")]
    [InlineData("pushes/q", "1", "no tolerance")]
    public void A_false_multiplier_is_rejected(string path, string? value, string cause)
    {
        _run.Set("certificates.json", $"design/joint/margins/{path}", value);

        _run.AssertRejected(cause);
    }

    [Fact]
    public void A_floor_below_the_proved_one_is_rejected()
    {
        _run.Set("result.json", "floor", "0.2");

        _run.AssertRejected("floor");
    }

    public void Dispose() => _run.Dispose();
}
