namespace ActorControl.Control.Structure;

/// <summary>Strongly connected components by Kosaraju's two passes, without recursion.</summary>
internal static class Components
{
    /// <summary>The components of the graph in which node k has an edge to each of <c>edges[k]</c>.</summary>
    public static List<ImmutableArray<int>> Of(IReadOnlyList<int[]> edges)
    {
        var nodes = Enumerable.Range(0, edges.Count);
        var seen = new bool[edges.Count];
        List<int> finished = [.. nodes.SelectMany(root => Visit(root, node => edges[node], seen))];
        var sources = nodes.SelectMany(node => edges[node], (from, to) => (from, to)).ToLookup(e => e.to, e => e.from);
        Array.Clear(seen);
        return
        [
            .. from root in Enumerable.Reverse(finished)
               where !seen[root]
               select Visit(root, node => sources[node], seen).Order().ToImmutableArray(),
        ];
    }

    /// <summary>Marks the unseen nodes that can be reached from the root, and lists them as they finish.</summary>
    public static List<int> Visit(int root, Func<int, IEnumerable<int>> next, bool[] seen)
    {
        List<int> finished = [];
        var stack = new Stack<(int Node, bool IsFinished)>([(root, false)]);
        while (stack.TryPop(out var top))
        {
            if (top.IsFinished)
            {
                finished.Add(top.Node);
            }
            else if (!seen[top.Node])
            {
                seen[top.Node] = true;
                stack.Push((top.Node, true));
                foreach (var node in next(top.Node))
                {
                    stack.Push((node, false));
                }
            }
        }

        return finished;
    }
}
