using ActorControl.Models.Text;

namespace ActorControl.Grids;

/// <summary>The parts of a grid that branches hold together. Parts do not affect each other.</summary>
internal static class Islands
{
    /// <summary>For each bus, the lowest position in its island.</summary>
    public static int[] Of(int buses, IEnumerable<Branch> branches)
    {
        int[] parents = [.. Enumerable.Range(0, buses)];
        int Root(int bus)
        {
            while (parents[bus] != bus)
            {
                bus = parents[bus] = parents[parents[bus]];
            }

            return bus;
        }

        foreach (var (a, b) in branches.Select(branch => (Root(branch.From), Root(branch.To))))
        {
            parents[Math.Max(a, b)] = Math.Min(a, b);
        }

        return [.. Enumerable.Range(0, buses).Select(Root)];
    }

    /// <summary>The island of the given bus if that has a generator, or else the largest one that has.</summary>
    public static GridCase Keep(GridCase grid, int? busNumber, Omissions omissions)
    {
        var islands = Of(grid.Buses.Length, grid.Branches);
        var sizes = islands.CountBy(island => island).ToDictionary();
        var wanted = busNumber is { } number && grid.Find(number) is { } position ? islands[position] : -1;
        var kept = grid.Generators.Select(generator => islands[generator.Bus])
            .MaxBy(island => (island == wanted, sizes[island]));
        if (sizes.Count == 1)
        {
            return grid;
        }

        var isInside = grid.Buses.Index().ToLookup(bus => islands[bus.Index] == kept);
        var load = isInside[false].Sum(bus => bus.Item.Load.At(1).Real);
        var output = grid.Generators.Where(each => islands[each.Bus] != kept).Sum(each => each.Power.Real);
        omissions.Remark(
            $"{Phrases.Count(sizes.Count - 1, "other island")}, "
            + $"with {grid.Megawatts(load)} of load and {grid.Megawatts(output)} of generation");

        var moved = isInside[true].Index().ToDictionary(bus => bus.Item.Index, bus => bus.Index);
        return grid with
        {
            Buses = [.. isInside[true].Select(bus => bus.Item)],
            Branches =
            [
                .. grid.Branches.Where(branch => moved.ContainsKey(branch.From))
                    .Select(branch => branch with { From = moved[branch.From], To = moved[branch.To] }),
            ],
            Generators =
            [
                .. grid.Generators.Where(generator => moved.ContainsKey(generator.Bus))
                    .Select(generator => generator with { Bus = moved[generator.Bus] }),
            ],
        };
    }
}
