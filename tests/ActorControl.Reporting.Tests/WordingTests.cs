namespace ActorControl.Reporting.Tests;

public class WordingTests
{
    [Theory]
    [InlineData(0.0027759, "0.002775")]
    [InlineData(0.99999, "0.9999")]
    [InlineData(0.001, "0.001")]
    public void A_proved_lower_bound_is_rounded_down(double value, string text) =>
        Assert.Equal(text, Wording.AtLeast(value));

    [Theory]
    [InlineData(-0.389325, 0.789325, "-0.3894 to 0.7894")]
    [InlineData(349.99871, 350.00129, "349.99871 to 350.00129")]
    [InlineData(0, 9.9991, "0 to 10")]
    public void A_proved_range_is_rounded_outwards(double low, double high, string text) =>
        Assert.Equal(text, Wording.Between(low, high));
}
