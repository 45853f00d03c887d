using ActorControl.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>Conversions between xᵀ·P·x and the symmetric matrix P.</summary>
internal static class QuadraticForm
{
    public static Polynomial<double> Of(Matrix<double> matrix, ImmutableArray<int> variables) => Polynomial<double>.Sum(
        matrix.EnumerateIndexed().Select(entry => new Term<double>(Monomial.Of(variables[entry.Item1], variables[entry.Item2]), entry.Item3)));

    /// <summary>The terms of degree 2.</summary>
    public static Polynomial<double> PartOf(Polynomial<double> polynomial) => polynomial.Where(monomial => monomial.Degree == 2);

    /// <summary>The matrix of the terms of degree 2.</summary>
    public static Matrix<double> MatrixOf(Polynomial<double> polynomial, ImmutableArray<int> variables) => Matrix<double>.Build.Dense(
        variables.Length, variables.Length, (i, j) => polynomial[Monomial.Of(variables[i], variables[j])] / (i == j ? 1 : 2));

    /// <summary>A triangular matrix that maps the unit ball onto xᵀ·P·x ≤ 1; null unless P is positive definite.</summary>
    public static Matrix<double>? Axes(Matrix<double> matrix)
    {
        // Gram–Schmidt in P's inner product, since MathNet's Cholesky can only say no by throwing.
        var axes = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        for (var k = 0; k < matrix.RowCount; k++)
        {
            var axis = axes.Column(k);
            for (var j = 0; j < k; j++)
            {
                axis -= axes.Column(j) * matrix * axis * axes.Column(j);
            }

            var square = axis * matrix * axis;
            if (!(square > 1e-13 * matrix[k, k] && double.IsFinite(square)))
            {
                return null;
            }

            axes.SetColumn(k, axis / Math.Sqrt(square));
        }

        return axes;
    }
}
