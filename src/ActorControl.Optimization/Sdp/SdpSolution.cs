namespace ActorControl.Optimization.Sdp;

/// <summary>How a solve ended. "Primal" is the problem in X that <see cref="SdpProblem"/> states.</summary>
internal enum SdpStatus
{
    Optimal,

    /// <summary>Progress ended close to the accuracy asked for. The point is the best one met.</summary>
    NearOptimal,

    /// <summary>The duals are a ray: b·y is positive, and −Σ y_k A_k is semidefinite to within the tolerance.</summary>
    PrimalInfeasible,

    /// <summary>X and x are a ray along which the objective falls without bound.</summary>
    DualInfeasible,

    IterationLimit,

    NumericalFailure,
}

/// <summary>The point at which a solve ended. It shares no memory with the solver.</summary>
internal sealed class SdpSolution(double[] scalars, double[] blockEntries, int[] blockStarts, double[] duals)
{
    public required SdpStatus Status { get; init; }

    public required int Iterations { get; init; }

    public required double PrimalObjective { get; init; }

    public required double DualObjective { get; init; }

    public bool IsOptimum => Status is SdpStatus.Optimal or SdpStatus.NearOptimal;

    public bool IsRay => Status is SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible;

    public double Scalar(int scalar) => scalars[scalar];

    /// <summary>The scalar or the entry of X that a term multiplies.</summary>
    public double At(SdpTerm term) => term.Block == SdpTerm.Scalars
        ? scalars[term.Row]
        : Block(term.Block)[(term.Row * (int)Math.Sqrt(Block(term.Block).Length)) + term.Column];

    /// <summary>The size that the diagonal of X allows the entry that a term multiplies.</summary>
    public double Bound(SdpTerm term) =>
        Math.Sqrt(Math.Abs(At(term with { Column = term.Row })))
        * Math.Sqrt(Math.Abs(At(term with { Row = term.Column })));

    /// <summary>All n·n entries of a block of X, row by row.</summary>
    public ReadOnlySpan<double> Block(int block) => blockEntries.AsSpan(blockStarts[block]..blockStarts[block + 1]);

    /// <summary>y_k, the derivative of the optimum by the constraint's right-hand side.</summary>
    public double Dual(int constraint) => duals[constraint];
}
