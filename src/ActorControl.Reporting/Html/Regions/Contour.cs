namespace ActorControl.Reporting.Html;

/// <summary>A rectangle in a plane of two states.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    /// <summary>The rectangle that holds the points, widened on each side by a share of its size.</summary>
    public static Window Around(IReadOnlyList<Point> points, double margin)
    {
        var (left, right) = (points.Min(p => p.X), points.Max(p => p.X));
        var (bottom, top) = (points.Min(p => p.Y), points.Max(p => p.Y));
        var (dx, dy) = (margin * (right - left), margin * (top - bottom));
        return new Window(left - dx, right + dx, bottom - dy, top + dy);
    }
}

/// <summary>Traces the boundary of a set that is known only by a test, with marching squares.</summary>
internal sealed class Contour(Func<Point, bool> contains, Window window, int cells)
{
    private const int Bisections = 6;

    /// <summary>Bisects between a share of the way that is inside and one that is outside.</summary>
    public static double Boundary(Func<double, bool> isInside, double inside, double outside, int bisections)
    {
        for (var k = 0; k < bisections; k++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = isInside(middle) ? (middle, outside) : (inside, middle);
        }

        return (inside + outside) / 2;
    }

    /// <summary>Closed loops that follow the boundary, and the window's edge where the set reaches it.</summary>
    public List<List<Point>> Loops()
    {
        var next = Segments();
        List<List<Point>> loops = [];
        foreach (var start in next.Keys.ToArray())
        {
            List<Point> loop = [];
            for (var edge = start; next.Remove(edge, out var following); edge = following)
            {
                loop.Add(Crossing(edge));
            }

            loops.AddRange(loop.Count > 0 ? [loop] : []);
        }

        return loops;
    }

    /// <summary>For each grid edge that the boundary crosses, the one that it crosses next.</summary>
    private Dictionary<Edge, Edge> Segments()
    {
        // A ring of outside nodes around the grid closes every loop.
        var inside = new bool[cells + 3, cells + 3];
        for (var i = 1; i <= cells + 1; i++)
        {
            for (var j = 1; j <= cells + 1; j++)
            {
                inside[i, j] = contains(At(new Node(i, j)));
            }
        }

        Dictionary<Edge, Edge> next = [];
        for (var i = 0; i <= cells + 1; i++)
        {
            for (var j = 0; j <= cells + 1; j++)
            {
                Link([new(i, j), new(i + 1, j), new(i + 1, j + 1), new(i, j + 1)], inside, next);
            }
        }

        return next;
    }

    /// <summary>Going round a cell, joins each side that leaves the set to the next side that enters it.</summary>
    private static void Link(ReadOnlySpan<Node> corners, bool[,] inside, Dictionary<Edge, Edge> next)
    {
        bool IsInside(Node node) => inside[node.I, node.J];
        for (var side = 0; side < 4; side++)
        {
            if (IsInside(corners[side]) && !IsInside(corners[(side + 1) % 4]))
            {
                var back = side + 2;
                while (!IsInside(corners[back % 4]))
                {
                    back++;
                }

                var edge = new Edge(corners[side], corners[(side + 1) % 4]);
                next[edge] = new Edge(corners[back % 4], corners[(back - 1) % 4]);
            }
        }
    }

    private Point Crossing(Edge edge)
    {
        var (from, to) = (At(edge.Inside), At(edge.Outside));
        Point Along(double share) => new(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
        return from == to ? from : Along(Boundary(share => contains(Along(share)), 0, 1, Bisections));
    }

    private Point At(Node node) => new(
        double.Lerp(window.Left, window.Right, Math.Clamp(node.I - 1.0, 0, cells) / cells),
        double.Lerp(window.Bottom, window.Top, Math.Clamp(node.J - 1.0, 0, cells) / cells));

    private readonly record struct Node(int I, int J);

    private readonly record struct Edge(Node Inside, Node Outside);
}
