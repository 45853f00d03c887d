namespace ActorControl.Control.Polytope;

/// <summary>
/// Finds the polytope for a function that is known beforehand, such as a mechanical energy with a small cross term.
/// Each angle y must have one term, whose change w has the sign of y near 0. Each dV/dt must be negative but for a part
/// −pull·Σ weight·y·w, which the angles' sectors then make definite. No solver is needed, so stiffness does no harm.
/// </summary>
internal static class EnergyFit
{
    /// <summary>An angle's range ends where w/y falls to this. Its potential is then within 1% of its crest.</summary>
    private const double LeastSecant = 0.06;

    /// <summary>The sectors are this much wider than the check's own.</summary>
    private const double SectorMargin = 1e-6;

    /// <summary>
    /// A face that does not limit the level is put this much above it, since the next round moves both.
    /// </summary>
    private const double Headroom = 1.03;

    private const int Rounds = 5, Bisections = 20;

    /// <summary>Null if the function is not of this kind.</summary>
    public static PolytopeSet? Of(SinusoidNetwork network, LureFunction function, double pull)
    {
        if (!network.Angles.All(angle => angle.Secants(0) is [> 2 * LeastSecant]))
        {
            return null;
        }

        AngleRange RangeOf(Angle angle, Func<int, double> endAt) =>
            WithSector(angle, endAt(-1), endAt(1), pull * function.Weights[angle.Sinusoids.Terms[0]]);

        // A shorter range bounds its potential more tightly, which raises V's bound on the other faces.
        ImmutableArray<AngleRange> widest = [.. network.Angles.Select(angle =>
            RangeOf(angle, side => Crossing(side * Math.Tau, y => angle.Secants(y)[0] < LeastSecant)))];
        List<PolytopeSet> sets = [];
        for (var ranges = widest; sets.Count < Rounds && PolytopeSet.Of(network, function, ranges) is { } set;)
        {
            sets.Add(set);
            var bounds = widest.SelectMany((range, k) => new[] { set.OnFace(k, range.Low), set.OnFace(k, range.High) });
            var goal = Headroom * bounds.Min();
            ranges = [.. network.Angles.Select((angle, k) =>
                RangeOf(angle, side => Crossing(widest[k].End(side), y => set.OnFace(k, y) > goal)))];
        }

        return sets.Where(set => set.Level > 0).MaxBy(set => set.Level);
    }

    /// <summary>Where a test first passes on the way from 0 to the end; the end if it never does.</summary>
    private static double Crossing(double end, Func<double, bool> passes)
    {
        var near = 0.0;
        for (var count = 0; count < Bisections; count++)
        {
            var middle = (near + end) / 2;
            (near, end) = passes(middle) ? (near, middle) : (middle, end);
        }

        return end;
    }

    /// <summary>
    /// The constraint is a multiple of (w − least·y)·(most·y − w), whose term in y·w has the given factor.
    /// </summary>
    private static AngleRange WithSector(Angle angle, double low, double high, double factor)
    {
        var secants = angle.Sinusoids.SecantBoxes(low, high).Select(box => box[0])
            .Aggregate((all, next) => all.Hull(next));
        var (least, most) = (secants.Low - SectorMargin, secants.High + SectorMargin);
        return new(low, high, [-factor * least * most / (least + most), factor, -factor / (least + most)]);
    }
}
