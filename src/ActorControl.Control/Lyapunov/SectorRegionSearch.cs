using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// One search, within one cap, for the region of a subsystem that has terms to enclose or limits to keep.
/// </summary>
internal sealed class SectorRegionSearch(
    IsolatedSystem system, ImmutableArray<double> cap, CancellationToken cancellation)
{
    /// <summary>The ratio to within which the largest level is found.</summary>
    private const double Tolerance = 1.005;

    /// <summary>A level this far below the first that was tried is not worth proving.</summary>
    private const double LeastShare = 1e-30;

    /// <summary>
    /// A solve takes time as the sixth power of the states. A level takes some ten solves, and a better shape fifty.
    /// </summary>
    private const int MaxStates = 60, MaxReshapedStates = 30;

    private readonly Subsystem _alone = RegionChecker.Alone(system.Subsystem);
    private readonly Polynomial<double> _cap = system.Ball(cap);

    /// <summary>The region of the highest degree that gained anything; null if none was proved.</summary>
    public Region? UpTo(int degree)
    {
        if (!system.Linear.IsStable
            || system.Linear.Lyapunov(system.LeastDecay) is not { } shape
            || Largest(shape, CapLevel(shape)) is not { } start)
        {
            return null;
        }

        List<Region> regions = [start];
        var expansion = new SectorExpansion(system, _alone, _cap, cancellation);
        for (var next = 2; next <= degree && system.States.Length is > 1 and <= MaxReshapedStates; next += 2)
        {
            var last = regions[^1].Lyapunov;
            if (expansion.From(last, next) is var wider && wider != last && Largest(wider, guess: 1) is { } region)
            {
                regions.Add(region with { LowerDegrees = next == 2 ? [] : regions[^1].LowerDegrees.Add(last) });
            }
        }

        var best = Enumerable.Reverse(regions).FirstOrDefault(system.Holds);
        return best?.Lyapunov.Degree < degree
            ? best with { Remarks = [new RegionNote.NoGain(best.Lyapunov.Degree, degree)] }
            : best;
    }

    /// <summary>The region of a function whose shape is fixed; null if it proves none.</summary>
    public Region? OfShape(Polynomial<double> shape) =>
        Largest(shape, CapLevel(shape)) is { } region && system.Holds(region) ? region : null;

    /// <summary>About the least value of V on the cap.</summary>
    private double CapLevel(Polynomial<double> shape) => LevelBound.Of(shape, fall: shape, _cap, system.States);

    /// <summary>
    /// The shape at its largest level, found by ever longer strides from a guess, and then by bisection.
    /// </summary>
    private Region? Largest(Polynomial<double> shape, double guess)
    {
        if (system.States.Length > MaxStates)
        {
            throw new SosTooLargeException(
                $"terms or state limits allow at most {MaxStates} states, and it has {system.States.Length}");
        }

        Region? best = null;
        var (low, high) = (0.0, CapLevel(shape));
        var (level, stride) = (Math.Min(guess, high), guess < high ? Tolerance * Tolerance : 4);
        while (high > Tolerance * low && level > LeastShare * guess && double.IsNormal(level))
        {
            var found = SectorFall.Prove(_alone, 1 / level * shape, cancellation);
            (best, low, high) = found is null ? (best, low, level) : (found, level, high);
            level = low == 0 ? high / stride : Math.Min(low * stride, Math.Sqrt(low * high));
            stride = Math.Min(stride * stride, 1e4);
        }

        return best;
    }
}
