using System.Text.Json;
using ActorControl.Algebra;
using ActorControl.Models.Generation;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class GeneratorTests
{
    [Theory]
    [InlineData("Ring", 1, "0")]
    [InlineData("Ring", 2, "11")]
    [InlineData("Ring", 5, "22222")]
    [InlineData("Grid", 1, "0")]
    [InlineData("Grid", 2, "11")]
    [InlineData("Grid", 7, "1222333")]
    [InlineData("Grid", 9, "222233334")]
    [InlineData("Random", 1, "0")]
    [InlineData("Random", 3, "222")]
    [InlineData("Random", 4, "3333")]
    [InlineData("Random", 5, "23333")]
    [InlineData("Random", 12, "333333333333")]
    public void Each_topology_has_its_numbers_of_neighbours(string topology, int size, string counts) =>
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var subsystems = Model(VanDerPolGenerator.Generate(size, Enum.Parse<Topology>(topology), seed)).Subsystems;
            Assert.Equal(counts, string.Concat(subsystems.Select(subsystem => subsystem.Neighbours.Length).Order()));
            Assert.All(subsystems, subsystem => Assert.Equal<int>(subsystem.Neighbours, subsystem.Dependents));
        });

    [Fact]
    public void A_network_is_plain_json_with_different_subsystems_in_the_ranges_of_the_paper()
    {
        var text = VanDerPolGenerator.Generate(3000, Topology.Random, 5);
        using var json = JsonDocument.Parse(text);
        Assert.Equal(3000, json.RootElement.GetProperty("subsystems").EnumerateObject().Count());

        var subsystems = Model(text).Subsystems;
        var dampings = subsystems.Select(s => s.Dynamics[1][Monomial.Of(s.States[1])].ToDouble()).ToList();
        var couplings = subsystems.SelectMany(s => s.Dynamics[1].Terms).Where(term => term.Monomial.Degree == 2);
        Assert.Distinct(dampings);
        Assert.All(dampings, damping => Assert.InRange(damping, -2, -1));
        Assert.All(couplings, term => Assert.InRange(term.Coefficient.ToDouble(), -0.8, 0.8));
    }

    [Fact]
    public void The_seed_alone_decides_the_network()
    {
        static string Meaning(long seed) => Model(VanDerPolGenerator.Generate(9, Topology.Random, seed)).Meaning();

        Assert.Equal(Meaning(1), Meaning(1));
        Assert.NotEqual(Meaning(1), Meaning(2));
    }

    [Fact]
    public void The_random_numbers_are_those_of_SplitMix64() =>
        Assert.Equal(0xE220A8397B1DCDAF, new SplitMix(0).Next());

    [Theory]
    [InlineData(0)]
    [InlineData(VanDerPolGenerator.MaxSize + 1)]
    public void A_size_out_of_range_is_refused(int size) =>
        Assert.Throws<InputException>(() => VanDerPolGenerator.Generate(size, Topology.Ring, 1));
}
