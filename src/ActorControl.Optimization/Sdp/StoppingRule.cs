using System.Runtime.CompilerServices;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp;

/// <summary>What one solve aims for, and the verdict on each point.</summary>
internal readonly struct StoppingRule(SdpData data, SdpOptions options)
{
    /// <summary>The primal residual that the end needs.</summary>
    public double PrimalTolerance { get; } =
        (1 + data.RightHandSideNorm) * (options.StopInside is null ? options.Tolerance
            : options.WantsDuals ? InsideDualResidual
            : InsidePrimalResidual);

    private double InsideDualTolerance => options.WantsDuals ? InsidePrimalResidual : InsideDualResidual;

    private bool SeeksAnyInteriorPoint => options.StopInside is not null && data.CostNorm == 0;

    /// <summary>The least ⟨X, Z⟩ worth aiming for.</summary>
    [MethodImpl(Inline)]
    public double LeastGap(in Progress progress) =>
        GapShare * (options.StopInside?.At(SmallerObjective(progress)) ?? 0);

    /// <summary>The worst of the gap and the residuals, each as a multiple of what the end allows.</summary>
    [MethodImpl(Hot)]
    public double Error(in Progress progress)
    {
        double primal = progress.PrimalResidual / PrimalTolerance;
        if (SeeksAnyInteriorPoint)
        {
            return primal;
        }

        double gap = Math.Max(progress.Complementarity, Math.Abs(progress.PrimalObjective - progress.DualObjective));
        double dual = progress.DualResidual / (1 + data.CostNorm);
        double size = SmallerObjective(progress), closest = options.Tolerance * (1 + size);
        return Math.Max(primal, options.StopInside is { } inside
            ? Math.Max(gap / (inside.At(size) > 0 ? inside.At(size) : closest), dual / InsideDualTolerance)
            : Math.Max(gap / closest, dual / options.Tolerance));
    }

    [MethodImpl(Hot)]
    public bool IsCentred(Iterate point, in Progress progress)
    {
        double least = Centrality * progress.Complementarity / data.Cone.Order;
        return options.StopInside is null || data.Cone.Order == 0 || point.LeastProduct(2 * least) >= least;
    }

    /// <summary>
    /// Any feasible X has b·y ≤ ‖X‖·‖Aᵀy + Z‖, so a large enough b·y rules out every X of a sensible size. The same
    /// holds for the dual.
    /// </summary>
    [MethodImpl(Hot)]
    public SdpStatus? Infeasibility(in Progress progress)
    {
        var dualSize = data.CostNorm + progress.DualResidual;
        if (progress.DualObjective * options.Tolerance > dualSize * (1 + data.RightHandSideNorm))
        {
            return SdpStatus.PrimalInfeasible;
        }

        var primalSize = data.RightHandSideNorm + progress.PrimalResidual;
        return -progress.PrimalObjective * options.Tolerance > primalSize * (1 + data.CostNorm)
            ? SdpStatus.DualInfeasible
            : null;
    }

    [MethodImpl(Inline)]
    private static double SmallerObjective(in Progress progress) =>
        Math.Min(Math.Abs(progress.PrimalObjective), Math.Abs(progress.DualObjective));
}
