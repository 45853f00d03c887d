using ActorControl.Optimization.Sdp;

namespace ActorControl.Control.Polytope;

/// <summary>A solution with its faces fixed, and the set that it gives.</summary>
/// <param name="Solution">The solution.</param>
/// <param name="Set">Its set.</param>
/// <param name="Trust">How far its faces may move in the next step, in radians.</param>
internal sealed record PolytopePoint(PolytopeStep Solution, PolytopeSet Set, double Trust)
{
    /// <summary>The point that this one improved on.</summary>
    public PolytopePoint? Earlier { get; init; }

    /// <summary>
    /// Its set and the earlier ones. The best may lie too near the edge of what is feasible to be proved.
    /// </summary>
    public IEnumerable<PolytopeSet> Sets => Earlier is null ? [Set] : Earlier.Sets.Prepend(Set);
}

/// <summary>
/// Searches for a set that holds as much as it can of some paths, each a list of deviations that starts near the
/// equilibrium. The faces make that non-convex, so each step moves them by a linearised program in a trust region, and
/// the convex program at the new faces judges it. Any number of threads may share it.
/// </summary>
internal sealed class PolytopeSearch(SinusoidNetwork network, CancellationToken cancellation)
{
    /// <summary>The faces start at this many radians, and come nearer by a factor while no function is found.</summary>
    private const double FirstReach = 1, Retreat = 0.55;

    /// <summary>The trust region's first and least radius, and the share of it that a failed step leaves.</summary>
    private const double FirstTrust = 0.5, LeastTrust = 0.02, TrustKept = 0.4;

    /// <summary>The search ends with a step that lowers V by less than this share.</summary>
    private const double LeastGain = 0.01;

    private const int MostRetreats = 5, MostSteps = 16;

    /// <summary>A step needs only its moves, and the judge about two digits of V.</summary>
    private static readonly InteriorGap StepGap = new(2e-2, 1e-6), JudgeGap = new(5e-3, 1e-7);

    /// <summary>V need not rise along a path, so it is also held down at these shares of the way.</summary>
    private static readonly double[] Shares = [0.6, 0.8, 1];

    private readonly ScaledSinusoids _scaled = new(network);

    /// <summary>Null if no function falls even near the equilibrium.</summary>
    public PolytopePoint? Find(IReadOnlyList<double[][]> paths)
    {
        var first = Enumerable.Range(0, MostRetreats).Select(count => FirstReach * Math.Pow(Retreat, count))
            .Select(reach =>
                Judge([.. network.Angles.Select(_ => new AngleRange(-reach, reach))], Targets(paths, null), FirstTrust))
            .FirstOrDefault(point => point is not null);
        return first is null ? null : Descend(first, paths);
    }

    /// <summary>
    /// Goes on from a point that was found for other paths, whose faces are likely to be near the best.
    /// </summary>
    public PolytopePoint Adapt(PolytopePoint shared, IReadOnlyList<double[][]> paths) =>
        Descend(shared with { Trust = TrustKept * FirstTrust }, paths);

    /// <summary>For each path, states up to the first that is outside the set, or else up to its middle.</summary>
    private static double[][][] Targets(IReadOnlyList<double[][]> paths, PolytopeSet? set) =>
    [
        .. paths.Select(path =>
        {
            var last = set is null ? path.Length / 2 : Math.Min(path.TakeWhile(set.Contains).Count(), path.Length - 1);
            return Shares.Select(share => (int)(share * last)).Distinct().Select(k => path[k]).ToArray();
        }),
    ];

    private PolytopePoint Descend(PolytopePoint point, IReadOnlyList<double[][]> paths)
    {
        bool HoldsAll(PolytopeSet set) => paths.All(path => path.All(set.Contains));

        for (var count = 0; count < MostSteps && point.Trust > LeastTrust && !HoldsAll(point.Set); count++)
        {
            var targets = Targets(paths, point.Set);
            var moved = new PolytopeProgram(_scaled, point.Solution, point.Trust).Solve(targets, StepGap, cancellation);
            var next = moved is null ? null : Judge(moved.Ranges, targets, point.Trust);
            var gain = next is null ? -1 : 1 - (Height(next.Set, targets) / Height(point.Set, targets));
            point = gain > 0 ? next! with { Earlier = point } : point with { Trust = TrustKept * point.Trust };
            if (gain is > 0 and < LeastGain)
            {
                break;
            }
        }

        return point;
    }

    private PolytopePoint? Judge(ImmutableArray<AngleRange> ranges, double[][][] targets, double trust) =>
        new PolytopeProgram(_scaled, ranges).Solve(targets, JudgeGap, cancellation) is { } solution
        && PolytopeSet.Of(network, solution.Function, solution.Ranges) is { Level: > 0 } set
            ? new(solution, set, trust)
            : null;

    private double Height(PolytopeSet set, double[][][] targets) =>
        targets.Sum(group => group.Max(state => set.Function.ValueAt(network, state))) / set.Level;
}
