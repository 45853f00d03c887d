using System.Runtime.InteropServices;

namespace ActorControl.Models.Derivation;

/// <summary>Relations between numbered things, kept as one list of targets for each source.</summary>
internal static class Relation
{
    /// <summary>For each target, its sources in ascending order.</summary>
    public static ImmutableArray<int>[] Invert(IReadOnlyList<ImmutableArray<int>> targetsOf, int targetCount)
    {
        var counts = new int[targetCount];
        foreach (var targets in targetsOf)
        {
            foreach (var target in targets)
            {
                counts[target]++;
            }
        }

        var sources = Array.ConvertAll(counts, count => new int[count]);
        for (var source = targetsOf.Count - 1; source >= 0; source--)
        {
            foreach (var target in targetsOf[source])
            {
                sources[target][--counts[target]] = source;
            }
        }

        return Array.ConvertAll(sources, ImmutableCollectionsMarshal.AsImmutableArray);
    }
}
