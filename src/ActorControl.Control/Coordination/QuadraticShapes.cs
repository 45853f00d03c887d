using ActorControl.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Coordination;

/// <summary>
/// All ellipsoids with the volume of a given one, xᵀ·L·Lᵀ·x ≤ 1, as xᵀ·L·exp(S)·Lᵀ·x ≤ 1 with S symmetric and
/// traceless. The entries of S are coordinates that do not depend on the states' units, and every choice is positive
/// definite.
/// </summary>
internal sealed class QuadraticShapes
{
    private const double MaxCoordinate = 6;

    private readonly ImmutableArray<int> _states;
    private readonly Matrix<double> _factor;

    private QuadraticShapes(ImmutableArray<int> states, Matrix<double> factor) => (_states, _factor) = (states, factor);

    public int Dimension => (_states.Length * (_states.Length + 1) / 2) - 1;

    /// <summary>Null unless the function is a positive definite quadratic form.</summary>
    public static QuadraticShapes? Around(Polynomial<double> function, ImmutableArray<int> states)
    {
        if (function is not { MinDegree: 2, Degree: 2 }
            || Positivity.Prove(function, states, CancellationToken.None) is null)
        {
            return null;
        }

        var form = Matrix<double>.Build.Dense(
            states.Length, states.Length, (a, b) => function[Monomial.Of(states[a], states[b])] / (a == b ? 1 : 2));
        return new QuadraticShapes(states, form.Cholesky().Factor);
    }

    public Polynomial<double> At(ReadOnlySpan<double> coordinates)
    {
        var size = _states.Length;
        var exponent = Matrix<double>.Build.Dense(size, size);
        for (int b = 1, next = 0; b < size; b++)
        {
            var stretch = Math.Clamp(coordinates[next++], -MaxCoordinate, MaxCoordinate);
            exponent[b - 1, b - 1] += stretch;
            exponent[b, b] -= stretch;
            for (var a = 0; a < b; a++)
            {
                exponent[a, b] = exponent[b, a] = Math.Clamp(coordinates[next++], -MaxCoordinate, MaxCoordinate);
            }
        }

        var eigen = exponent.Evd(Symmetricity.Symmetric);
        var axes = _factor * eigen.EigenVectors;
        var lengths = eigen.D.Diagonal().PointwiseExp();
        return Polynomial<double>.Sum(
            from a in Enumerable.Range(0, size)
            from b in Enumerable.Range(0, size)
            let coefficient = Enumerable.Range(0, size).Sum(k => axes[a, k] * lengths[k] * axes[b, k])
            select new Term<double>(Monomial.Of(_states[a], _states[b]), coefficient));
    }
}
