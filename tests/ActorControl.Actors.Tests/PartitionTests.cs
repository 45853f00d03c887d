using ActorControl.Models;
using CsCheck;

namespace ActorControl.Actors.Tests;

public sealed class PartitionTests
{
    [Fact]
    public void Every_subsystem_is_in_one_group_and_the_parts_differ_by_at_most_one() =>
        Gen.Select(Gen.Int[2, 60], Gen.Int[1, 8], Gen.Int[0, 1000]).Sample(
            (size, workers, stride) =>
            {
                var model = Networks.Linked(size, i => i % 5 == 0 ? [] : [((i * stride) + 1) % size]);

                var partition = Partition.Of(model.Subsystems, workers);

                Assert.Equal(Enumerable.Range(0, size), partition.Groups.SelectMany(group => group).Order());
                Assert.All(Enumerable.Range(0, size), i => Assert.Contains(i, partition.Groups[partition.GroupOf[i]]));
                var sizes = partition.GroupOf.CountBy(group => partition.PartOf[group]).Select(part => part.Value)
                    .ToList();
                Assert.Equal(Math.Min(size, workers), sizes.Count);
                Assert.InRange(sizes.Max() - sizes.Min(), 0, 1);
            },
            seed: "0000000000a1",
            iter: 50);

    [Fact]
    public void A_ring_is_cut_into_few_arcs_however_it_is_numbered() =>
        Assert.InRange(LinksCut(Networks.Linked(301, i => [(i + 100) % 301]), workers: 3), 3, 6);

    [Fact]
    public void A_grid_keeps_most_links_within_a_worker()
    {
        const int Side = 30;
        var grid = Networks.Linked(
            Side * Side, i => [.. new[] { i % Side == 0 ? -1 : i - 1, i - Side }.Where(j => j >= 0)]);

        Assert.InRange(LinksCut(grid, workers: 4), 2 * Side, 6 * Side);
    }

    private static int LinksCut(NetworkModel model, int workers)
    {
        var (_, groupOf, partOf) = Partition.Of(model.Subsystems, workers);
        return model.Subsystems.Sum(
            own => own.Neighbours.Count(other => partOf[groupOf[other]] != partOf[groupOf[own.Index]]));
    }
}
