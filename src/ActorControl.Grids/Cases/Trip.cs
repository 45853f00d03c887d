using System.Globalization;
using System.Text.RegularExpressions;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids;

/// <summary>Names the branch that opens when a fault is cleared.</summary>
/// <param name="From">The number of one of its buses.</param>
/// <param name="To">The number of the other.</param>
/// <param name="Circuit">Null for the first branch in the file between the two.</param>
internal sealed partial record Trip(int From, int To, string? Circuit = null)
{
    /// <exception cref="InputException">The text is not A-B or A-B:CIRCUIT.</exception>
    public static Trip Parse(string text) => Pattern().Match(text.Trim()) is { Success: true, Groups: var parts }
        ? new(Whole(parts[1]), Whole(parts[2]), parts[3].Success ? parts[3].Value : null)
        : throw new InputException($"--trip takes two bus numbers, as in 5-7, or 5-7:2 for a circuit, not '{text}'.");

    /// <summary>The branches that stay in service.</summary>
    /// <exception cref="InputException">There is no such branch, or the grid falls apart without it.</exception>
    public ImmutableArray<Branch> Open(GridCase grid)
    {
        var ends = grid.Branches.Index().SelectMany(branch => new[]
        {
            (branch.Index, Near: grid.Buses[branch.Item.From].Number, Far: grid.Buses[branch.Item.To].Number),
            (branch.Index, Near: grid.Buses[branch.Item.To].Number, Far: grid.Buses[branch.Item.From].Number),
        }).Where(end => end.Near == From && end.Far > 0).ToArray();
        bool IsCircuit(int k) => Circuit?.Equals(grid.Branches[k].Circuit, StringComparison.OrdinalIgnoreCase) ?? true;

        var position = ends.Where(end => end.Far == To).Select(end => end.Index).FirstOrDefault(IsCircuit, -1);
        if (position < 0)
        {
            var known = Phrases.List(ends.Select(end => $"{From}-{end.Far}:{grid.Branches[end.Index].Circuit}"));
            throw new InputException(
                $"--trip {this}: {grid.Name} has no such line or two-winding transformer in service. "
                + $"Those at bus {From} are: {known}.");
        }

        var rest = grid.Branches.RemoveAt(position);
        var parts = Islands.Of(grid.Buses.Length, rest).Zip(grid.Buses).GroupBy(bus => bus.First, bus => bus.Second);
        if (parts.OrderBy(part => part.Count()).ToArray() is [var smaller, _])
        {
            var lost = Phrases.List(smaller.Where(bus => !bus.IsStarPoint).Select(bus => $"{bus.Number}"));
            throw grid.Branches[position].At.Error(
                $"--trip {this} splits the grid: it cuts off bus {lost}. Trip another branch, or none.");
        }

        return rest;
    }

    public override string ToString() => Circuit is null ? $"{From}-{To}" : $"{From}-{To}:{Circuit}";

    private static int Whole(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{1,9})-([0-9]{1,9})(?::(\S+))?$")]
    private static partial Regex Pattern();
}
