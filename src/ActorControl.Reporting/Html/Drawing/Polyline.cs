namespace ActorControl.Reporting.Html;

/// <summary>Turns points in pixels into SVG paths whose size does not grow with the number of samples.</summary>
internal static class Polyline
{
    // Avoids dividing by 0 where two points coincide.
    private const double Softening = 1e-12;

    private const int Buckets = 400;
    private const double Tolerance = 0.12;

    /// <summary>
    /// A line from left to right, cut off above and below, with a gap at each point that is not a number.
    /// </summary>
    public static Markup Open(IEnumerable<Point> points, double top, double bottom) =>
        Markup.Each(Clip(Thin([.. points]), top, bottom), Path);

    public static Markup Closed(IEnumerable<Point> points) => $"{Path([.. points])}z";

    /// <summary>Keeps the extremes of each short stretch, so that no peak is lost.</summary>
    private static Point[] Thin(Point[] points) => points.Length <= 3 * Buckets ? points :
    [
        points[0],
        .. points.Chunk((points.Length / Buckets) + 1)
            .SelectMany(chunk => new[] { chunk.MinBy(p => p.Y), chunk.MaxBy(p => p.Y) }.OrderBy(p => p.X)),
        points[^1],
    ];

    private static List<List<Point>> Clip(Point[] points, double top, double bottom)
    {
        List<List<Point>> pieces = [];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            if (!(Math.Max(from.Y, to.Y) >= top && Math.Min(from.Y, to.Y) <= bottom))
            {
                continue;
            }

            Point Inside(Point end) => Math.Clamp(end.Y, top, bottom) is var y && y != end.Y
                ? new Point(from.X + ((to.X - from.X) * (y - from.Y) / (to.Y - from.Y)), y)
                : end;

            if (pieces.Count == 0 || pieces[^1][^1] != from)
            {
                pieces.Add([Inside(from)]);
            }

            pieces[^1].Add(Inside(to));
        }

        return pieces;
    }

    private static Markup Path(List<Point> points)
    {
        List<Point> kept = [];
        Simplify(points, 0, points.Count - 1, kept);
        return $"M{points[0].X} {points[0].Y}{Markup.Each(kept, point => $" {point.X} {point.Y}")}";
    }

    /// <summary>Douglas and Peucker's method: adds the points after the first that the eye would miss.</summary>
    private static void Simplify(List<Point> points, int first, int last, List<Point> kept)
    {
        var (farthest, distance) = (first, Tolerance);
        for (var k = first + 1; k < last; k++)
        {
            if (Distance(points[k], points[first], points[last]) is var off && off > distance)
            {
                (farthest, distance) = (k, off);
            }
        }

        if (farthest == first)
        {
            kept.Add(points[last]);
            return;
        }

        Simplify(points, first, farthest, kept);
        Simplify(points, farthest, last, kept);
    }

    private static double Distance(Point point, Point from, Point to)
    {
        var (dx, dy, x, y) = (to.X - from.X, to.Y - from.Y, point.X - from.X, point.Y - from.Y);
        var along = Math.Clamp(((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy) + Softening), 0, 1);
        var (offX, offY) = (x - (along * dx), y - (along * dy));
        return Math.Sqrt((offX * offX) + (offY * offY));
    }
}
