using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control.Polytope;

/// <summary>A corner of the box of secants at the node Y.</summary>
internal sealed record SecantCorner(double Y, double[] Secants);

/// <summary>
/// The corners of an angle's boxes that lie on their convex hull. A concave constraint needs no others.
/// </summary>
internal static class SecantHull
{
    /// <summary>Andrew's monotone chain, after each box is widened by the margin.</summary>
    public static IEnumerable<SecantCorner> Of(Angle angle, AngleRange range, double margin)
    {
        IEnumerable<double[]> Corners(FloatInterval[] box) => box.Aggregate(
            (IEnumerable<double[]>)[[]],
            (all, side) => all.SelectMany(corner =>
                new double[][] { [.. corner, side.Low - margin], [.. corner, side.High + margin] }));

        var corners = Sinusoids<FloatInterval>.Nodes(range.Low, range.High)
            .Zip(angle.Sinusoids.SecantBoxes(range.Low, range.High))
            .SelectMany(node => Corners(node.Second), (node, corner) => new SecantCorner(node.First.Middle, corner))
            .OrderBy(corner => (corner.Secants[0], corner.Secants[^1])).ToList();
        return angle.Sinusoids.Terms.Length == 1
            ? [corners[0], corners[^1]]
            : [.. Chain(corners), .. Chain(Enumerable.Reverse(corners))];
    }

    /// <summary>One side of the hull, without its last point.</summary>
    private static IEnumerable<SecantCorner> Chain(IEnumerable<SecantCorner> sorted)
    {
        List<SecantCorner> chain = [];
        foreach (var next in sorted)
        {
            while (chain is [.., var a, var b] && !TurnsLeft(a.Secants, b.Secants, next.Secants))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(next);
        }

        return chain.SkipLast(1);
    }

    private static bool TurnsLeft(double[] a, double[] b, double[] c) =>
        (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
}
