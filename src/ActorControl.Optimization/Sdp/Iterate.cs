using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp;

/// <summary>How far a point is from optimal. The residuals are norms, for constraints of unit norm.</summary>
/// <param name="PrimalObjective">⟨C, X⟩ + c·x.</param>
/// <param name="DualObjective">b·y.</param>
/// <param name="Complementarity">⟨X, Z⟩, which is the gap once both residuals are zero.</param>
/// <param name="PrimalResidual">The norm of b − A(X) − Fx.</param>
/// <param name="DualResidual">The norm of C − Z − Aᵀy and c − Fᵀy together.</param>
internal readonly record struct Progress(
    double PrimalObjective, double DualObjective, double Complementarity, double PrimalResidual, double DualResidual);

/// <summary>The current point, with X and Z positive definite, and its factors and residuals.</summary>
internal sealed class Iterate(SdpData data)
{
    private readonly DenseVector _xFactor = data.NewConeVector(), _zFactor = data.NewConeVector();
    private readonly DenseVector _trial = data.NewConeVector();

    public DenseVector X { get; } = data.NewConeVector();

    public DenseVector Z { get; } = data.NewConeVector();

    public DenseVector ZInverse { get; } = data.NewConeVector();

    /// <summary>The system vector (y, x).</summary>
    public DenseVector System { get; } = data.NewSystemVector();

    /// <summary>The system vector (b − A(X) − Fx, c − Fᵀy).</summary>
    public DenseVector SystemResidual { get; } = data.NewSystemVector();

    /// <summary>C − Z − Aᵀy.</summary>
    public DenseVector ConeResidual { get; } = data.NewConeVector();

    /// <summary>Starts from multiples of the identity. Returns false if they are not numbers.</summary>
    [MethodImpl(Hot)]
    public bool TryStart(double primalScale, double dualScale)
    {
        X.Clear();
        Z.Clear();
        System.Clear();
        foreach (BlockPlace place in data.Cone.Places)
        {
            for (int i = 0; i < place.Size; i++)
            {
                X.Values[place.At(i, i)] = primalScale;
                Z.Values[place.At(i, i)] = dualScale;
            }
        }

        return data.Cone.TryInverseFactor(X, _xFactor) && data.Cone.TryInverseFactor(Z, _zFactor);
    }

    /// <summary>Brings the residuals and Z⁻¹ up to date.</summary>
    [MethodImpl(Hot)]
    public Progress Measure()
    {
        data.Cone.Invert(_zFactor, ZInverse);
        SystemResidual.SetSum(data.B, 1, data.FreeCosts);
        data.SubtractImage(SystemResidual, X, System);
        ConeResidual.SetSum(data.C, -1, Z);
        data.SubtractAdjoint(ConeResidual, System);
        Span<double> residual = SystemResidual.Values;
        return new Progress(
            data.C.Dot(X) + data.FreeCosts.Dot(System),
            data.B.Dot(System),
            X.Dot(Z),
            Math.Sqrt(SumOfSquares(residual[..data.ConstraintCount])),
            Math.Sqrt(SumOfSquares(residual[data.ConstraintCount..]) + ConeResidual.Dot(ConeResidual)));
    }

    /// <summary>The steps along dX and dZ that reach the cone's boundary, or the limit if that comes first.</summary>
    [MethodImpl(Hot)]
    public (double Primal, double Dual) StepsToBoundary(NewtonDirection direction, double limit) => (
        -1 / data.Cone.SmallestEigenvalue(_xFactor, direction.X, -1 / limit),
        -1 / data.Cone.SmallestEigenvalue(_zFactor, direction.Z, -1 / limit));

    /// <summary>The least eigenvalue of XZ, which is μ on the central path; at most the limit.</summary>
    public double LeastProduct(double limit) =>
        -1 / data.Cone.SmallestEigenvalue(_xFactor, Negated(ZInverse), -1 / limit);

    /// <summary>
    /// Takes the steps, or shorter ones where rounding has misjudged the boundary. Returns false if none is left.
    /// </summary>
    [MethodImpl(Hot)]
    public bool TryAdvance(NewtonDirection direction, double primalStep, double dualStep)
    {
        if (!TryAdvance(X, direction.X, _xFactor, ref primalStep)
            || !TryAdvance(Z, direction.Z, _zFactor, ref dualStep))
        {
            return false;
        }

        Span<double> system = System.Values, change = direction.System.Values;
        for (int i = 0, constraints = data.ConstraintCount; i < system.Length; i++)
        {
            system[i] += (i < constraints ? dualStep : primalStep) * change[i];
        }

        return true;
    }

    [MethodImpl(Inline)]
    private static double SumOfSquares(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    private DenseVector Negated(DenseVector vector)
    {
        _trial.SetScaled(-1, vector);
        return _trial;
    }

    [MethodImpl(Hot)]
    private bool TryAdvance(DenseVector point, DenseVector change, DenseVector factor, ref double step)
    {
        for (int retreats = 0; retreats < MaxRetreats; retreats++, step *= Retreat)
        {
            _trial.SetSum(point, step, change);
            if (data.Cone.TryInverseFactor(_trial, factor))
            {
                point.CopyFrom(_trial);
                return true;
            }
        }

        return false;
    }
}
