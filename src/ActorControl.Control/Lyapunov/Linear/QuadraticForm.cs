using ActorControl.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>Conversions between xᵀ·P·x and the symmetric matrix P.</summary>
internal static class QuadraticForm
{
    // A pivot below this share of its diagonal entry is rounding error.
    private const double LeastPivot = 1e-13;

    public static Polynomial<double> Of(Matrix<double> matrix, ImmutableArray<int> variables) => Polynomial<double>.Sum(
        matrix.EnumerateIndexed().Select(
            entry => new Term<double>(Monomial.Of(variables[entry.Item1], variables[entry.Item2]), entry.Item3)));

    /// <summary>The terms of degree 2.</summary>
    public static Polynomial<double> PartOf(Polynomial<double> polynomial) =>
        polynomial.Where(monomial => monomial.Degree == 2);

    /// <summary>The matrix of the terms of degree 2.</summary>
    public static Matrix<double> MatrixOf(Polynomial<double> polynomial, ImmutableArray<int> variables) =>
        Matrix<double>.Build.Dense(
            variables.Length,
            variables.Length,
            (i, j) => polynomial[Monomial.Of(variables[i], variables[j])] / (i == j ? 1 : 2));

    /// <summary>
    /// A triangular matrix that maps the unit ball onto xᵀ·P·x ≤ 1; null unless P is positive definite.
    /// </summary>
    public static Matrix<double>? Axes(Matrix<double> matrix)
    {
        // Gram–Schmidt in P's inner product, since MathNet's Cholesky can only say no by throwing.
        var (n, p) = (matrix.RowCount, matrix.ToColumnMajorArray());
        var (axes, images) = (new double[n * n], new double[n * n]);
        for (var k = 0; k < n; k++)
        {
            var axis = axes.AsSpan(k * n, n);
            axis[k] = 1;
            for (var j = 0; j < k; j++)
            {
                var overlap = Dot(images.AsSpan(j * n, n), axis);
                for (var i = 0; i <= j; i++)
                {
                    axis[i] -= overlap * axes[(j * n) + i];
                }
            }

            var image = images.AsSpan(k * n, n);
            for (var i = 0; i < n; i++)
            {
                image[i] = Dot(p.AsSpan(i * n, n), axis);
            }

            var square = Dot(image, axis);
            if (!(square > LeastPivot * matrix[k, k] && double.IsFinite(square)))
            {
                return null;
            }

            for (var i = 0; i < n; i++)
            {
                (axis[i], image[i]) = (axis[i] / Math.Sqrt(square), image[i] / Math.Sqrt(square));
            }
        }

        return Matrix<double>.Build.Dense(n, n, axes);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
