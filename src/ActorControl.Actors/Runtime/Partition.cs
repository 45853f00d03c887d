using ActorControl.Models;

namespace ActorControl.Actors;

/// <summary>
/// The subsystems in groups of neighbours. A group has one supervisor, and moves between processes as a whole.
/// </summary>
/// <param name="Groups">The members of each group.</param>
/// <param name="GroupOf">The group of each subsystem.</param>
/// <param name="PartOf">The part of each group. Each worker starts with one part.</param>
internal sealed record Partition(
    ImmutableArray<ImmutableArray<int>> Groups, ImmutableArray<int> GroupOf, ImmutableArray<int> PartOf)
{
    private const int LargestGroup = 256;

    /// <summary>Several groups to a part let the survivors share the work of a lost worker.</summary>
    private const int FewestGroupsPerPart = 3;

    /// <summary>Cuts the network into parts of equal size and each part into groups, in linear time.</summary>
    public static Partition Of(ImmutableArray<Subsystem> subsystems, int parts)
    {
        var groups = new List<ImmutableArray<int>>();
        var partOf = new List<int>();
        var groupOf = new int[subsystems.Length];
        foreach (var (index, part) in Grow(subsystems, Math.Min(parts, subsystems.Length)).Index())
        {
            var groupsNeeded = (part.Count + LargestGroup - 1) / LargestGroup;
            var count = Math.Min(part.Count, Math.Max(FewestGroupsPerPart, groupsNeeded));
            for (var k = 0; k < count; k++)
            {
                var members = part[Share(part.Count, k, count)..Share(part.Count, k + 1, count)];
                members.ForEach(member => groupOf[member] = groups.Count);
                groups.Add([.. members]);
                partOf.Add(index);
            }
        }

        return new Partition([.. groups], [.. groupOf], [.. partOf]);
    }

    /// <summary>Grows each part breadth first from the first free subsystem, until it has its share.</summary>
    private static IEnumerable<List<int>> Grow(ImmutableArray<Subsystem> subsystems, int parts)
    {
        var isTaken = new bool[subsystems.Length];
        var firstFree = 0;
        for (var k = 0; k < parts; k++)
        {
            var size = Share(subsystems.Length, k + 1, parts) - Share(subsystems.Length, k, parts);
            var part = new List<int>(size);
            for (var next = 0; part.Count < size; next++)
            {
                if (next == part.Count)
                {
                    firstFree = Array.IndexOf(isTaken, false, firstFree);
                    Take(firstFree);
                }

                var subsystem = subsystems[part[next]];
                foreach (var linked in subsystem.Neighbours.Concat(subsystem.Dependents))
                {
                    Take(linked);
                }
            }

            yield return part;

            void Take(int subsystem)
            {
                if (!isTaken[subsystem] && part.Count < size)
                {
                    isTaken[subsystem] = true;
                    part.Add(subsystem);
                }
            }
        }
    }

    private static int Share(int total, int shares, int of) => (int)((long)total * shares / of);
}
