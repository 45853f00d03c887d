using ActorControl.Certificates;
using ActorControl.Control.Simulation;

namespace ActorControl.Protocol.Exploration;

/// <summary>Compares every claim and every simulated number of two results. Statistics are left out.</summary>
internal static class ResultComparison
{
    /// <summary>Names the first part in which the two differ; null if there is none.</summary>
    public static string? FirstDifference(RunResult x, RunResult y)
    {
        (string Part, bool IsSame)[] parts =
        [
            ("the regions", Pairwise(x.Regions.Subsystems, y.Regions.Subsystems, Same)),
            ("the verdict", (x.Design.IsCertified, x.Design.Failure) == (y.Design.IsCertified, y.Design.Failure)),
            ("the design at time 0", Pairwise(x.Design.Subsystems, y.Design.Subsystems, Same)),
            ("the policy", x.Design.Policy == y.Design.Policy && x.Attempts.SequenceEqual(y.Attempts)),
            ("the joint function", Same(x.Design.Joint, y.Design.Joint)),
            ("the total effort", x.Design.TotalEffort.Equals(y.Design.TotalEffort)),
            ("the decay rate", Same(x.Design.Decay, y.Design.Decay)),
            ("the effort by round", x.EffortByRound.SequenceEqual(y.EffortByRound)),
            ("the redesigns", Pairwise(x.Design.Redesigns, y.Design.Redesigns, Same)),
            ("the closed loop", Same(x.ClosedLoop, y.ClosedLoop)),
            ("the open loop", Same(x.OpenLoop, y.OpenLoop)),
            ("the broken levels", x.LevelsBroken.SequenceEqual(y.LevelsBroken)),
        ];
        return parts.FirstOrDefault(part => !part.IsSame).Part;
    }

    private static bool Pairwise<T>(ImmutableArray<T> x, ImmutableArray<T> y, Func<T, T, bool> same) =>
        x.Length == y.Length && x.Zip(y, same).All(isSame => isSame);

    private static bool Same(Region x, Region y) =>
        x.Lyapunov.Equals(y.Lyapunov) && (x.IsGlobal, x.Failure) == (y.IsGlobal, y.Failure)
        && x.Remarks.SequenceEqual(y.Remarks);

    private static bool Same(SubsystemDesign x, SubsystemDesign y) =>
        x.Lyapunov.Equals(y.Lyapunov) && x.Level.Equals(y.Level) && x.Failure == y.Failure
        && x.Row.SequenceEqual(y.Row) && x.Control.SequenceEqual(y.Control)
        && x.Ranges.SequenceEqual(y.Ranges) && x.Remarks.SequenceEqual(y.Remarks);

    public static bool Same(DecayProof? x, DecayProof? y) =>
        x is null || y is null ? x == y : x.Rate == y.Rate && x.Weights.SequenceEqual(y.Weights);

    private static bool Same(JointFunction? x, JointFunction? y) => x is null || y is null
        ? x == y
        : x.Lyapunov.Equals(y.Lyapunov) && x.Level == y.Level
            && Pairwise(x.Integrals, y.Integrals, (a, b) => (a.Weight, a.Integrand) == (b.Weight, b.Integrand));

    private static bool Same(Redesign x, Redesign y) =>
        x.Time == y.Time && x.State.SequenceEqual(y.State) && Same(x.Decay, y.Decay) && Same(x.Joint, y.Joint)
        && x.Subsystems.Keys.SequenceEqual(y.Subsystems.Keys)
        && x.Subsystems.All(pair => Same(pair.Value, y.Subsystems[pair.Key]));

    private static bool Same(Trajectory? x, Trajectory? y) => x is null || y is null
        ? x == y
        : (x.Escape, x.IsCutShort) == (y.Escape, y.IsCutShort) && x.Times.SequenceEqual(y.Times)
            && Pairwise(x.Deviations, y.Deviations, Same) && Pairwise(x.Inputs, y.Inputs, Same);

    private static bool Same(ImmutableArray<double> x, ImmutableArray<double> y) => x.SequenceEqual(y);
}
