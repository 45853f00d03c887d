using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp.Cones;

/// <summary>
/// Estimates the least eigenvalue of R·D·Rᵀ from products with vectors (Toh, 2002). The estimate can be too high, so
/// the step that rests on it is confirmed by a factorisation.
/// </summary>
internal sealed class Lanczos(int size)
{
    private const int MaxSteps = 40;
    private const int StepsPerCheck = 4;
    private const double Accuracy = 4e-3;

    private readonly Lanes[] _diagonal = new Lanes[MaxSteps];
    private readonly Lanes[] _squares = new Lanes[MaxSteps + 1];
    private readonly DenseVector _start = StartVector(size);
    private readonly DenseVector _previous = new(size), _current = new(size), _next = new(size), _work = new(size);

    [MethodImpl(Hot)]
    public double SmallestEigenvalue(MatrixView factor, MatrixView direction, double ceiling)
    {
        _current.CopyFrom(_start);
        _previous.Clear();
        double beta = 0, estimate = 0;
        for (int steps = 1; ; steps++)
        {
            MultiplyTransposed(_next, factor, _current, triangular: true);
            MultiplyTransposed(_work, direction, _next, triangular: false);
            MultiplyLower(_next, factor, _work);
            double alpha = _next.Dot(_current);
            _next.Add(-alpha, _current);
            _next.Add(-beta, _previous);
            beta = _next.Norm();
            _diagonal[steps - 1] = All(alpha);
            _squares[steps] = All(beta * beta);
            bool last = steps == MaxSteps || !(beta > LanczosBreakdown * Math.Abs(alpha));
            if (last || steps % StepsPerCheck == 0)
            {
                double before = estimate;
                estimate = Tridiagonal.SmallestEigenvalue(_diagonal.AsSpan(0, steps), _squares, ceiling / 8);
                bool settled = before - estimate < Accuracy * -Math.Min(estimate, ceiling);
                if (last || settled)
                {
                    return Math.Min(estimate, ceiling);
                }
            }

            _previous.CopyFrom(_current);
            _current.SetScaled(1 / beta, _next);
        }
    }

    /// <summary>A fixed unit vector with no pattern that a problem's symmetry could share.</summary>
    private static DenseVector StartVector(int size)
    {
        var start = new DenseVector(size);
        for (int i = 0; i < size; i++)
        {
            start.Values[i] = ((i + 1.0) * (i + 2.0) * 0.6180339887498949 % 1) - 0.45;
        }

        start.SetScaled(1 / start.Norm(), start);
        return start;
    }

    [MethodImpl(Hot)]
    private void MultiplyTransposed(DenseVector result, MatrixView matrix, DenseVector vector, bool triangular)
    {
        result.Clear();
        MatrixView x = vector.Matrix(0, 0), y = result.Matrix(0, 0);
        for (int i = 0; i < size; i += 4)
        {
            MatrixView rows = matrix.From(i, 0);
            Lanes x0 = All(x[0, i]), x1 = All(x[0, i + 1]), x2 = All(x[0, i + 2]), x3 = All(x[0, i + 3]);
            for (nint j = 0, end = triangular ? i + 4 : size; j < end; j += Width)
            {
                Lanes sum = MulAdd(x1, rows.Group(1, j), x0 * rows.Group(0, j));
                y.Group(0, j) += MulAdd(x3, rows.Group(3, j), MulAdd(x2, rows.Group(2, j), sum));
            }
        }
    }

    [MethodImpl(Hot)]
    private void MultiplyLower(DenseVector result, MatrixView matrix, DenseVector vector)
    {
        MatrixView x = vector.Matrix(0, 0), y = result.Matrix(0, 0);
        for (nint i = 0; i < size; i++)
        {
            Lanes sum = Lanes.Zero;
            for (nint j = 0; j <= i; j += Width)
            {
                sum = MulAdd(matrix.Group(i, j), x.Group(0, j), sum);
            }

            y[0, i] = Vector512.Sum(sum);
        }
    }
}
