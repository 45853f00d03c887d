namespace ActorControl.Optimization.Sdp;

/// <summary>The fixed tolerances of the interior-point method. What a caller may choose is in SdpOptions.</summary>
internal static class SdpSettings
{
    /// <summary>An error up to this many times the one asked for still counts as near-optimal.</summary>
    public const double NearOptimalError = 1e3;

    /// <summary>The primal residual of a solve that stops inside, which the rounding to a proof must absorb.</summary>
    public const double InsidePrimalResidual = 1e-11;

    /// <summary>Its dual residual, which affects only the gap's estimate and the prices.</summary>
    public const double InsideDualResidual = 1e-6;

    /// <summary>The share of the allowed gap that a solve aims for when it stops inside.</summary>
    public const double GapShare = 0.6;

    /// <summary>A point is centred when no eigenvalue of XZ is below this share of their mean.</summary>
    public const double Centrality = 0.02;

    /// <summary>A near-optimal solve ends after this many iterations without progress.</summary>
    public const int Patience = 8;

    /// <summary>An error is progress if it is below this share of the least so far.</summary>
    public const double ProgressShare = 0.9;

    /// <summary>A near start needs about 8 iterations. One that needs this many creeps along the boundary.</summary>
    public const int NearStartIterations = 25;

    /// <summary>A relative dual residual below this is rounding, and is left out of the direction.</summary>
    public const double NegligibleDualResidual = 1e-14;

    /// <summary>A predictor's step of this length is trusted, and the corrector then centres less.</summary>
    public const double LongStep = 0.6;

    /// <summary>The share of the way to the boundary that a step goes, and what a full predictor adds to it.</summary>
    public const double LeastStepShare = 0.9, ExtraStepShare = 0.09;

    /// <summary>The share of the primal residual that a good step leaves.</summary>
    public const double ResidualLeft = 0.01;

    /// <summary>A direction is refined until its error is this share of the residual that it should leave.</summary>
    public const double DirectionError = 0.1;

    /// <summary>Refinement gains little after this many rounds.</summary>
    public const int MaxRefinements = 3;

    /// <summary>The factor on a step that rounding has put outside the cone.</summary>
    public const double Retreat = 0.8;

    /// <summary>After this many retreats, too little of the step is left.</summary>
    public const int MaxRetreats = 12;

    /// <summary>
    /// The shift of the Schur matrix's diagonal, from rounding's size to the most that refinement mends.
    /// </summary>
    public const double LeastShift = 1e-15, ShiftGrowth = 100, MaxShift = 1e-9;

    /// <summary>
    /// A pivot that has lost all but this share of its diagonal entry belongs to a dependent equation.
    /// </summary>
    public const double PivotFloor = 1e-16;

    /// <summary>The least pivot of a block of the cone whose reciprocal's products do not overflow.</summary>
    public const double LeastConePivot = 1e-290;

    /// <summary>A Lanczos vector that is this short, beside its eigenvalue, has exhausted its subspace.</summary>
    public const double LanczosBreakdown = 1e-9;
}
