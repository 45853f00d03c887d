using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using ActorControl.Optimization.Sdp.Schur;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// The HKM direction (Helmberg, Rendl, Vanderbei and Wolkowicz; Kojima, Shindoh and Hara; Monteiro). It removes both
/// residuals and satisfies dX = μZ⁻¹ − X − sym((X·dZ + K)·Z⁻¹), where K is the predictor's dX·dZ, or zero.
/// </summary>
internal sealed class NewtonDirection(SdpData data, SchurSystem schur, Iterate point)
{
    private readonly DenseVector _affine = data.NewConeVector(), _change = data.NewConeVector();
    private readonly DenseVector _error = data.NewSystemVector();

    public DenseVector X { get; } = data.NewConeVector();

    public DenseVector Z { get; } = data.NewConeVector();

    /// <summary>The system vector (dy, dx).</summary>
    public DenseVector System { get; } = data.NewSystemVector();

    /// <summary>The direction that aims at μ = 0.</summary>
    [MethodImpl(Hot)]
    public void Predict(bool dualFeasible)
    {
        schur.Factor(point.X, point.ZInverse);
        _affine.SetScaled(-1, point.X);
        if (dualFeasible)
        {
            point.ConeResidual.Clear();
        }
        else
        {
            data.Cone.AddProduct(_affine, -1, point.X, point.ConeResidual, point.ZInverse);
        }

        X.CopyFrom(_affine);
        Complete();
    }

    /// <summary>Turns the predictor into the direction that aims at μ, with Mehrotra's second-order term.</summary>
    [MethodImpl(Hot)]
    public void Correct(double mu, double secondOrder)
    {
        _affine.Add(mu, point.ZInverse);
        data.Cone.AddProduct(_affine, -secondOrder, X, Z, point.ZInverse);
        X.CopyFrom(_affine);
        Complete();
    }

    /// <summary>
    /// Iterative refinement: near the boundary M is ill-conditioned, and its errors would stay as primal residual.
    /// </summary>
    [MethodImpl(Hot)]
    public void Refine(double tolerance)
    {
        double before = double.PositiveInfinity;
        for (int round = 0; round < MaxRefinements; round++)
        {
            double error = MeasureError();
            if (!(error > tolerance && error < before / 2))
            {
                return;
            }

            before = error;
            RemoveError();
        }
    }

    /// <summary>Solves for the rest of the direction, given the part of dX that does not depend on dy.</summary>
    [MethodImpl(Inline)]
    private void Complete()
    {
        Z.CopyFrom(point.ConeResidual);
        System.Clear();
        MeasureError();
        RemoveError();
    }

    [MethodImpl(Hot)]
    private double MeasureError()
    {
        _error.CopyFrom(point.SystemResidual);
        data.SubtractImage(_error, X, System);
        return _error.Norm();
    }

    [MethodImpl(Hot)]
    private void RemoveError()
    {
        schur.Solve(_error);
        System.Add(1, _error);
        _change.Clear();
        data.SubtractAdjoint(_change, _error);
        Z.Add(1, _change);
        data.Cone.AddProduct(X, -1, point.X, _change, point.ZInverse);
    }
}
