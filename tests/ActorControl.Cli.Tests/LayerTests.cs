using System.Reflection;

namespace ActorControl.Cli.Tests;

public class LayerTests
{
    private static readonly string[] Layers =
    [
        "ActorControl.Algebra", "ActorControl.Models", "ActorControl.Certificates", "ActorControl.Optimization",
        "ActorControl.Control", "ActorControl.Protocol", "ActorControl.Actors", "ActorControl.Reporting",
        "ActorControl", "actor-control",
    ];

    [Fact]
    public void Each_layer_uses_only_earlier_ones() => Assert.All(Layers.Index(), layer =>
        Assert.Empty(Uses(layer.Item)
            .Where(name => name.StartsWith("ActorControl", StringComparison.Ordinal))
            .Except(Layers[..layer.Index])));

    [Fact]
    public void The_exact_check_rests_on_nothing_but_the_algebra_the_model_and_the_framework() => Assert.Equal(
        Layers[..2],
        Layers[..3].SelectMany(Uses)
            .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
            .Distinct()
            .Order());

    [Fact]
    public void Only_the_actors_and_the_layers_that_host_them_know_Akka() => Assert.Equal(
        ["ActorControl.Actors", "ActorControl"], Layers[..^1].Where(layer => Uses(layer).Contains("Akka")));

    private static IEnumerable<string> Uses(string layer) =>
        Assembly.Load(layer).GetReferencedAssemblies().Select(reference => reference.Name!);
}
