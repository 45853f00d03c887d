namespace ActorControl.Models.Generation;

/// <summary>Lays out the links of a generated network.</summary>
internal static class Links
{
    /// <summary>Each subsystem's neighbours.</summary>
    public static SortedSet<int>[] Link(this Topology topology, int size, SplitMix random)
    {
        var links = topology switch
        {
            Topology.Ring => Ring(size),
            Topology.Grid => Grid(size),
            _ => Ring(size).Concat(Chords(size, random)),
        };
        SortedSet<int>[] neighbours = [.. Enumerable.Range(0, size).Select(_ => new SortedSet<int>())];
        foreach (var (a, b) in links.Where(link => link.A != link.B))
        {
            neighbours[a].Add(b);
            neighbours[b].Add(a);
        }

        return neighbours;
    }

    private static IEnumerable<(int A, int B)> Ring(int size) =>
        Enumerable.Range(0, size).Select(i => (i, (i + 1) % size));

    private static IEnumerable<(int A, int B)> Grid(int size)
    {
        var width = (int)Math.Ceiling(Math.Sqrt(size));
        var across = Enumerable.Range(0, size - 1).Where(i => (i + 1) % width != 0).Select(i => (i, i + 1));
        return across.Concat(Enumerable.Range(0, size - width).Select(i => (i, i + width)));
    }

    /// <summary>
    /// Pairs the subsystems at random, again until no pair is adjacent on the ring. About one try in three succeeds.
    /// </summary>
    private static List<(int A, int B)> Chords(int size, SplitMix random)
    {
        while (size > 3)
        {
            var shuffled = Enumerable.Range(0, size).OrderBy(_ => random.Next());
            var pairs = shuffled.Chunk(2).Where(pair => pair.Length == 2);
            var chords = pairs.Select(pair => (A: pair.Min(), B: pair.Max())).ToList();
            if (chords.All(chord => chord.B - chord.A != 1 && chord.B - chord.A != size - 1))
            {
                return chords;
            }
        }

        return [];
    }
}
