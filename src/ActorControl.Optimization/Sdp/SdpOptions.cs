namespace ActorControl.Optimization.Sdp;

internal sealed record SdpOptions
{
    public static SdpOptions Default { get; } = new();

    public int MaxIterations { get; init; } = 100;

    /// <summary>The relative gap and residuals at which a solve to the optimum ends.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>
    /// When set, the solve ends at a centred, strictly feasible X within this gap of the optimum. Such a point survives
    /// rounding to an exact proof, which the optimum, on the cone's boundary, does not.
    /// </summary>
    public InteriorGap? StopInside { get; init; }

    /// <summary>
    /// The caller vouches that the data and any solution are of order 1. Divergence then counts as infeasibility
    /// without a <see cref="RayCheck"/>, and there is no <see cref="SecondOpinion"/>.
    /// </summary>
    public bool IsWellScaled { get; init; }

    /// <summary>
    /// Whether the caller's unknowns are the duals. A stop inside then needs them exact, and X only roughly.
    /// </summary>
    public bool WantsDuals { get; init; }

    /// <summary>
    /// A start to try first, for a caller that knows the size of its solutions. If it does not lead to a verdict soon,
    /// the solve begins again from <see cref="StartingPoint.Far"/>.
    /// </summary>
    public StartingPoint? NearStart { get; init; }
}

/// <summary>
/// X and Z as multiples of the identity, relative to the norms of the right-hand side and of the cost.
/// </summary>
internal readonly record struct StartingPoint(double Primal, double Dual)
{
    /// <summary>Larger than a likely solution, as the method's convergence from an infeasible point asks.</summary>
    public static StartingPoint Far { get; } = new(10, 10);
}

/// <summary>How much of the objective a solve gives up to stay inside the cone.</summary>
internal readonly record struct InteriorGap(double Relative, double Absolute)
{
    public double At(double objective) => Math.Max(Relative * Math.Abs(objective), Absolute);
}
