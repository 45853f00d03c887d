using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Solves Aᵀ·P + P·A − P·G·P + Q = 0 by the matrix sign function. With G = 0 this is Lyapunov's equation.
/// </summary>
internal static class Riccati
{
    // The iteration converges quadratically, so a change this small leaves only rounding.
    private const double Tolerance = 1e-9;

    private const int MaxIterations = 100;

    /// <summary>The solution that makes A − G·P stable, or null if the iteration finds none.</summary>
    public static Matrix<double>? Solve(Matrix<double> a, Matrix<double> g, Matrix<double> q)
    {
        var n = a.RowCount;
        if (Sign(a.Append(-g).Stack((-q).Append(-a.Transpose()))) is not { } sign)
        {
            return null;
        }

        // The columns of [I; P] span the Hamiltonian's stable subspace, which is the null space of its sign plus I.
        var shifted = sign + Matrix<double>.Build.DenseIdentity(2 * n);

        // With G = 0 its upper rows say nothing, and a square solve spares MathNet's QR, which starts threads.
        var solution = g.L1Norm() == 0
            ? shifted.SubMatrix(n, n, n, n).LU().Solve(-shifted.SubMatrix(n, n, 0, n))
            : shifted.SubMatrix(0, 2 * n, n, n).QR().Solve(-shifted.SubMatrix(0, 2 * n, 0, n));
        return solution.Enumerate().All(double.IsFinite) ? (solution + solution.Transpose()) / 2 : null;
    }

    private static Matrix<double>? Sign(Matrix<double> matrix)
    {
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var inverse = matrix.Inverse();
            var balance = Math.Sqrt(inverse.L1Norm() / matrix.L1Norm());
            var next = (balance / 2 * matrix) + (0.5 / balance * inverse);
            if (!next.Enumerate().All(double.IsFinite))
            {
                return null;
            }

            if ((next - matrix).L1Norm() <= Tolerance * next.L1Norm())
            {
                return next;
            }

            matrix = next;
        }

        return null;
    }
}
