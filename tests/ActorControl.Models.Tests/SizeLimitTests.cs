namespace ActorControl.Models.Tests;

public class SizeLimitTests
{
    private static readonly string Network = VanDerPolGenerator.Generate(20, Topology.Ring, seed: 1);

    [Theory]
    [InlineData(100, 1000, 1000, 1000, "MiB")]
    [InlineData(100_000, 10, 1000, 1000, "10 values")]
    [InlineData(100_000, 1000, 10, 1000, "10 terms")]
    [InlineData(100_000, 1000, 1000, 10, "10 links")]
    public void A_refusal_for_size_names_the_option(int bytes, int values, int terms, int links, string limit)
    {
        var limits = new SizeLimits(bytes, values, terms, links);

        var refusal = Assert.Throws<InputException>(() => ModelReader.Parse(Network, "model", null, limits));

        Assert.Contains(limit, refusal.Message);
        Assert.Contains("--no-size-limits", refusal.Message);
    }

    [Fact]
    public void A_text_over_the_default_limit_is_read_when_the_limits_are_lifted()
    {
        var text = Network + new string(' ', SizeLimits.Default.FileBytes);

        Assert.Throws<InputException>(() => ModelReader.Parse(text));
        Assert.Equal(20, ModelReader.Parse(text, "model", null, SizeLimits.Lifted).Subsystems.Length);
    }
}
