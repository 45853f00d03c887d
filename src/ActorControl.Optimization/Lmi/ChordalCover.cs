namespace ActorControl.Optimization.Lmi;

/// <summary>One node of a clique tree.</summary>
/// <param name="Own">The variables that no ancestor has.</param>
/// <param name="Shared">The variables that it shares with its parent.</param>
/// <param name="Parent">The position of its parent, which comes earlier; null for a root.</param>
internal sealed record Clique(ImmutableArray<int> Own, ImmutableArray<int> Shared, int? Parent)
{
    public ImmutableArray<int> Variables { get; } = [.. Own, .. Shared];
}

/// <summary>
/// Covers a graph with the cliques of a chordal extension. A matrix with the graph's pattern is positive semidefinite
/// exactly when it is a sum of such matrices on the cliques (Agler, Helton, McCullough and Rodman, 1988).
/// </summary>
internal static class ChordalCover
{
    /// <summary>A clique tree in which each group of variables lies within one clique. Parents come first.</summary>
    public static ImmutableArray<Clique> Of(IEnumerable<IEnumerable<int>> groups)
    {
        var eliminated = EliminateByLeastDegree(Graph(groups));
        var position = eliminated.Index().ToDictionary(node => node.Item.Own[0], node => node.Index);
        int? ParentOf(int node) => eliminated[node].Shared.Select(variable => (int?)position[variable]).Min();

        var parents = Enumerable.Range(0, eliminated.Count).Select(ParentOf).ToArray();
        var isMerged = new bool[eliminated.Count];
        foreach (var (node, (own, shared)) in eliminated.Index())
        {
            if (parents[node] is { } parent && IsWorthMerging(own.Count, shared.Length, eliminated[parent]))
            {
                eliminated[parent].Own.AddRange(own);
                isMerged[node] = true;
            }
        }

        // A merged node is from then on the clique of its parent.
        var (cliques, cliqueOf) = (ImmutableArray.CreateBuilder<Clique>(), new int[eliminated.Count]);
        for (var node = eliminated.Count - 1; node >= 0; node--)
        {
            int? parent = parents[node] is { } above ? cliqueOf[above] : null;
            cliqueOf[node] = isMerged[node] ? parent!.Value : cliques.Count;
            if (!isMerged[node])
            {
                cliques.Add(new([.. eliminated[node].Own.Order()], [.. eliminated[node].Shared], parent));
            }
        }

        return cliques.ToImmutable();
    }

    /// <summary>
    /// An overlap costs an unknown for each of its entries, and merging costs the entries that it fills in.
    /// </summary>
    private static bool IsWorthMerging(int own, int shared, (List<int> Own, int[] Shared) parent) =>
        own * (parent.Own.Count + parent.Shared.Length - shared) <= shared * (shared + 1) / 4;

    private static Dictionary<int, HashSet<int>> Graph(IEnumerable<IEnumerable<int>> groups)
    {
        var neighbours = new Dictionary<int, HashSet<int>>();
        foreach (var group in groups.Select(group => group.ToArray()))
        {
            foreach (var variable in group)
            {
                neighbours.TryAdd(variable, []);
                neighbours[variable].UnionWith(group.Where(other => other != variable));
            }
        }

        return neighbours;
    }

    private static List<(List<int> Own, int[] Shared)> EliminateByLeastDegree(Dictionary<int, HashSet<int>> graph)
    {
        var queue = new SortedSet<(int Degree, int Variable)>(graph.Select(node => (node.Value.Count, node.Key)));
        var eliminated = new List<(List<int>, int[])>();
        while (queue.Count > 0)
        {
            var variable = queue.Min.Variable;
            queue.Remove(queue.Min);
            int[] later = [.. graph[variable].Order()];
            foreach (var neighbour in later)
            {
                queue.Remove((graph[neighbour].Count, neighbour));
                graph[neighbour].UnionWith(later);
                graph[neighbour].ExceptWith([variable, neighbour]);
                queue.Add((graph[neighbour].Count, neighbour));
            }

            eliminated.Add(([variable], later));
        }

        return eliminated;
    }
}
