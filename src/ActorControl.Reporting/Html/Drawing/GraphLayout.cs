namespace ActorControl.Reporting.Html;

/// <summary>
/// Places the nodes of a small graph so that distances on the page follow distances in the graph, by stochastic descent
/// on the stress (Zheng, Pawar and Goodman, 2018). The work is quadratic in the nodes, so callers bound their number.
/// </summary>
internal static class GraphLayout
{
    // Avoids dividing by 0 where two points coincide.
    private const double Softening = 1e-12;

    private const int Sweeps = 40;

    /// <summary>Positions that fill the unit square, with the graph's long side across.</summary>
    public static Point[] Place(int count, IEnumerable<(int From, int To)> links)
    {
        var bothWays = links.SelectMany(link => new[] { link, (From: link.To, To: link.From) });
        var pairs = Pairs(count, bothWays.ToLookup(link => link.From, link => link.To));
        var random = new Random(1);
        Point[] at = [.. Enumerable.Range(0, count).Select(_ => new Point(random.NextDouble(), random.NextDouble()))];
        var firstRate = Math.Pow(pairs.Select(pair => pair.Distance).DefaultIfEmpty(1).Max(), 2);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            var rate = firstRate * Math.Pow(0.02 / firstRate, sweep / (Sweeps - 1.0));
            random.Shuffle(pairs);
            foreach (var (i, j, distance) in pairs)
            {
                var (dx, dy) = (at[i].X - at[j].X, at[i].Y - at[j].Y);
                var apart = Math.Sqrt((dx * dx) + (dy * dy) + Softening);
                var pull = Math.Min(1, rate / (distance * distance)) * (1 - (distance / apart)) / 2;
                at[i] = new Point(at[i].X - (pull * dx), at[i].Y - (pull * dy));
                at[j] = new Point(at[j].X + (pull * dx), at[j].Y + (pull * dy));
            }
        }

        return Fill(Level(at));
    }

    private static (int I, int J, double Distance)[] Pairs(int count, ILookup<int, int> linked)
    {
        var hops = Enumerable.Range(0, count).Select(node => Hops(node, linked)).ToArray();
        var extent = hops.Select(reached => reached.Values.Max()).ToArray();

        // Unconnected parts lie just clear of each other.
        double Distance(int i, int j) =>
            hops[i].TryGetValue(j, out var length) ? length : 1.5 + ((extent[i] + extent[j]) / 2.0);
        var all = Enumerable.Range(0, count);
        return [.. all.SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j, Distance(i, j))))];
    }

    private static Dictionary<int, int> Hops(int start, ILookup<int, int> linked)
    {
        Dictionary<int, int> hops = new() { [start] = 0 };
        for (var queue = new Queue<int>([start]); queue.TryDequeue(out var node);)
        {
            foreach (var next in linked[node].Where(next => hops.TryAdd(next, hops[node] + 1)))
            {
                queue.Enqueue(next);
            }
        }

        return hops;
    }

    /// <summary>Turns the principal axis to the horizontal.</summary>
    private static Point[] Level(Point[] points)
    {
        var (x, y) = (points.Average(p => p.X), points.Average(p => p.Y));
        Point[] centred = [.. points.Select(p => new Point(p.X - x, p.Y - y))];
        var twiceTheTilt = Math.Atan2(centred.Sum(p => 2 * p.X * p.Y), centred.Sum(p => (p.X * p.X) - (p.Y * p.Y)));
        var (sin, cos) = Math.SinCos(twiceTheTilt / 2);
        return [.. centred.Select(p => new Point((cos * p.X) + (sin * p.Y), (cos * p.Y) - (sin * p.X)))];
    }

    /// <summary>Stretches to the unit square. A chain, which is nearly straight, is folded into rows.</summary>
    private static Point[] Fill(Point[] points)
    {
        var box = Window.Around(points, margin: 0);
        var (width, height) = (box.Right - box.Left, box.Top - box.Bottom);
        if (height > 0.15 * width && points.Length > 2)
        {
            return [.. points.Select(p => new Point((p.X - box.Left) / width, (p.Y - box.Bottom) / height))];
        }

        var columns = (int)Math.Ceiling(Math.Sqrt(1.5 * points.Length));
        var rows = (points.Length + columns - 1) / columns;
        var placed = new Point[points.Length];
        foreach (var (place, node) in Enumerable.Range(0, points.Length).OrderBy(node => points[node].X).Index())
        {
            var (row, column) = Math.DivRem(place, columns);
            var across = (double)(row % 2 == 0 ? column : columns - 1 - column) / (columns - 1);
            var down = rows == 1 ? 0.5 : row / (rows - 1.0);
            placed[node] = points.Length == 1 ? new Point(0.5, 0.5) : new Point(across, down);
        }

        return placed;
    }
}
