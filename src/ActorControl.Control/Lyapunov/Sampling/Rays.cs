using ActorControl.Algebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace ActorControl.Control.Lyapunov;

/// <summary>Directions from the equilibrium, spread evenly over an ellipsoid. The same ones come every time.</summary>
/// <param name="axes">The map from the unit sphere onto the ellipsoid.</param>
internal sealed class Rays(Matrix<double> axes)
{
    private readonly double[] _axes = axes.ToRowMajorArray();

    /// <summary>
    /// The rays through the ellipsoid of V's quadratic part or, where that is not definite, of V's extents.
    /// </summary>
    public static Rays Through(Polynomial<double> function, ImmutableArray<int> states) => new(
        QuadraticForm.Axes(QuadraticForm.MatrixOf(function, states))
        ?? Matrix<double>.Build.DenseOfDiagonalArray(
            [.. states.Select(state => Coordinates.Extent(function, state, 1))]));

    /// <summary>The logarithm of the ellipsoid's volume, in unit balls.</summary>
    public double LogVolume => axes.Diagonal().Sum(Math.Log);

    /// <summary>
    /// One direction for each axis. A quadratic's mean over them is its mean over the ellipsoid's surface.
    /// </summary>
    public IEnumerable<double[]> AlongAxes => axes.ToColumnArrays();

    /// <summary>The direction for a point of the unit circle, in two dimensions.</summary>
    public (double X, double Y) InPlane((double Sin, double Cos) unit) =>
        ((_axes[0] * unit.Cos) + (_axes[1] * unit.Sin), (_axes[2] * unit.Cos) + (_axes[3] * unit.Sin));

    public IEnumerable<double[]> Spread(int count) => axes.RowCount switch
    {
        1 => [Stretch([1]), Stretch([-1])],
        2 => Enumerable.Range(0, count)
            .Select(k => Math.SinCos(2 * Math.PI * (k + 0.5) / count))
            .Select(unit => Stretch([unit.Cos, unit.Sin])),
        _ => Normal.Samples(new MersenneTwister(1, threadSafe: false), 0, 1).Chunk(axes.RowCount).Take(count / 2)
            .Select(sample => Vector<double>.Build.Dense(sample).Normalize(2))
            .SelectMany(unit => (double[][])[Stretch(unit.AsArray()), Stretch((-unit).AsArray())]),
    };

    private double[] Stretch(ReadOnlySpan<double> unit)
    {
        var direction = new double[unit.Length];
        for (var i = 0; i < unit.Length; i++)
        {
            for (var j = 0; j < unit.Length; j++)
            {
                direction[i] += _axes[(i * unit.Length) + j] * unit[j];
            }
        }

        return direction;
    }
}
