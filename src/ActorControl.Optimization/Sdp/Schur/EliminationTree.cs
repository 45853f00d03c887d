using System.Numerics;
using System.Runtime.CompilerServices;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>Unknowns that are eliminated together, and the later unknowns that they are joined to.</summary>
internal sealed record Supernode(List<int> Pivots, int[] Boundary);

/// <summary>
/// Orders a sparse symmetric system by minimum degree. Its pattern is a union of cliques, kept as rows of bits.
/// </summary>
internal sealed class EliminationTree
{
    private readonly ulong[][] _neighbours;
    private readonly int[] _degrees;

    private EliminationTree(int order, IEnumerable<int[]> cliques)
    {
        _degrees = new int[order];
        _neighbours = new ulong[order][];
        var mask = new ulong[(order + 63) / 64];
        for (int node = 0; node < order; node++)
        {
            _neighbours[node] = new ulong[mask.Length];
            Flip(_neighbours[node], node);
            _degrees[node] = 1;
        }

        foreach (int[] clique in cliques)
        {
            Array.ForEach(clique, node => Flip(mask, node));
            Array.ForEach(clique, node => Join(node, mask));
            Array.ForEach(clique, node => Flip(mask, node));
        }
    }

    /// <summary>
    /// The supernodes, children first. The unknowns from <paramref name="firstLate"/> on form the last one.
    /// </summary>
    public static List<Supernode> Build(int order, int firstLate, IEnumerable<int[]> cliques)
    {
        var graph = new EliminationTree(order, cliques);
        List<Supernode> nodes = [];
        for (int left = firstLate; left > 0; left -= nodes[^1].Pivots.Count)
        {
            nodes.Add(graph.Eliminate(graph.LeastDegree(firstLate), firstLate));
        }

        nodes = MergeSmall(nodes, order);
        if (firstLate < order)
        {
            nodes.Add(new Supernode([.. Enumerable.Range(firstLate, order - firstLate)], []));
        }

        return nodes;
    }

    /// <summary>For each unknown, the supernode that eliminates it; past the last one if none does.</summary>
    public static int[] Owners(List<Supernode> nodes, int order)
    {
        int[] owners = new int[order];
        Array.Fill(owners, nodes.Count);
        for (int node = 0; node < nodes.Count; node++)
        {
            nodes[node].Pivots.ForEach(pivot => owners[pivot] = node);
        }

        return owners;
    }

    /// <summary>Merges a supernode into its parent where one dense front is cheaper than two.</summary>
    private static List<Supernode> MergeSmall(List<Supernode> nodes, int order)
    {
        int[] owners = Owners(nodes, order);
        List<Supernode> kept = [];
        foreach (Supernode node in nodes)
        {
            int first = node.Boundary.Length > 0 ? node.Boundary.Min(unknown => owners[unknown]) : nodes.Count;
            if (first < nodes.Count && nodes[first] is var parent
                && Cost(node.Pivots.Count + parent.Pivots.Count, parent.Boundary.Length)
                    <= Cost(node.Pivots.Count, node.Boundary.Length)
                        + Cost(parent.Pivots.Count, parent.Boundary.Length))
            {
                parent.Pivots.AddRange(node.Pivots);
            }
            else
            {
                kept.Add(node);
            }
        }

        return kept;
    }

    /// <summary>Rough cycles to clear, factor and pass on a front.</summary>
    private static double Cost(double pivots, double boundary)
    {
        double size = pivots + boundary;
        var cubes = (size * size * size) - (boundary * boundary * boundary);
        return 400 + (cubes / 60) + (size * size / 4) + (boundary * boundary);
    }

    private static void Flip(ulong[] bits, int node) => bits[node / 64] ^= 1UL << node;

    [MethodImpl(Hot)]
    private int LeastDegree(int count)
    {
        int best = 0;
        for (int node = 1; node < count; node++)
        {
            best = _degrees[node] < _degrees[best] ? node : best;
        }

        return best;
    }

    /// <summary>Eliminates a node, and with it each neighbour that has no neighbours beyond the node's own.</summary>
    private Supernode Eliminate(int node, int firstLate)
    {
        ulong[] reach = [.. _neighbours[node]];
        int degree = _degrees[node];
        SdpLimits.RequireFactorEntries((long)degree * degree);
        List<int> pivots = [], boundary = [];
        for (int word = 0; word < reach.Length; word++)
        {
            for (ulong bits = reach[word]; bits != 0; bits &= bits - 1)
            {
                int neighbour = (word * 64) + BitOperations.TrailingZeroCount(bits);
                Join(neighbour, reach);
                (neighbour < firstLate && _degrees[neighbour] == degree ? pivots : boundary).Add(neighbour);
            }
        }

        foreach (int pivot in pivots)
        {
            _degrees[pivot] = int.MaxValue;
            foreach (int neighbour in boundary)
            {
                Flip(_neighbours[neighbour], pivot);
                _degrees[neighbour]--;
            }
        }

        return new Supernode(pivots, [.. boundary]);
    }

    [MethodImpl(Hot)]
    private void Join(int node, ulong[] others)
    {
        ulong[] bits = _neighbours[node];
        int degree = 0;
        for (int word = 0; word < bits.Length; word++)
        {
            degree += BitOperations.PopCount(bits[word] |= others[word]);
        }

        _degrees[node] = degree;
    }
}
