using ActorControl.Algebra;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The largest ellipse of a stable system of two states, by direct search with no SOS program. Its shapes are the
/// solutions of Lyapunov's equation for Q = [1 + a, b; b, 1 − a], which is semidefinite on the unit disc of (a, b).
/// </summary>
internal sealed class PlanarSearch
{
    private const int MaxEvaluations = 400;

    // The first guesses alternate between two rings, one halfway out and one near the rim.
    private const int Guesses = 12;
    private const double InnerRing = 0.5, OuterRing = 1.1;

    // The size of the simplex, on a disc of radius π/2.
    private const double SimplexStep = 0.3;

    // The spread of the costs, as a share, at which the simplex ends: far below the tolerance of the level's proof.
    private const double SimplexTolerance = 1e-7;

    // The offset makes the simplex's relative tolerance act as an absolute one.
    private const double CostOffset = 10, CostOfNoRegion = 1e3;

    private static readonly double[][] Weights = [[1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0]];

    private readonly IsolatedSystem _system;
    private readonly Polynomial<double>[] _basis;
    private readonly EllipseBound _bound;
    private (double X, double Y, double Cost, double Level) _best = (0, 0, double.MaxValue, 0);

    private PlanarSearch(IsolatedSystem system, Polynomial<double> cap, Polynomial<double>[] basis) =>
        (_system, _basis, _bound) = (system, basis, new EllipseBound(system, basis, cap));

    /// <summary>The best V, scaled so that its level seems to be 1; null if there is none.</summary>
    public static Polynomial<double>? Find(IsolatedSystem system, Polynomial<double> cap)
    {
        var weights = Weights.Select(weight => Matrix<double>.Build.Dense(2, 2, weight));
        var basis = weights.Select(weight => system.Linear.Lyapunov(system.LeastDecay, weight));
        Polynomial<double>[] found = [.. basis.OfType<Polynomial<double>>()];
        return found.Length < Weights.Length ? null : new PlanarSearch(system, cap, found).Run();
    }

    // The sine folds the plane onto the disc, so that an optimum on the rim is an ordinary one.
    private static (double A, double B) OnDisc(double x, double y)
    {
        var fold = MathNet.Numerics.Trig.Sinc(Math.Sqrt((x * x) + (y * y)) / Math.PI);
        return (fold * x, fold * y);
    }

    private Polynomial<double>? Run()
    {
        for (var k = 0; k < Guesses; k++)
        {
            var (sin, cos) = Math.SinCos(2 * k * Math.PI / Guesses);
            var ring = k % 2 == 0 ? InnerRing : OuterRing;
            Cost(ring * cos, ring * sin);
        }

        Descend();
        var (a, b) = OnDisc(_best.X, _best.Y);
        return _best.Level > 0 ? 1 / _best.Level * (_basis[0] + (a * _basis[1]) + (b * _basis[2])) : null;
    }

    private void Descend()
    {
        var cost = ObjectiveFunction.Value(point => Cost(point[0], point[1]));
        var start = Vector<double>.Build.Dense([_best.X, _best.Y]);
        var steps = Vector<double>.Build.Dense(2, SimplexStep);
        try
        {
            NelderMeadSimplex.Minimum(cost, start, steps, SimplexTolerance, MaxEvaluations);
        }
        catch (MaximumIterationsException)
        {
            // The best point so far is kept.
        }
    }

    // The reciprocal of the area, as a logarithm.
    private double Cost(double x, double y)
    {
        var (a, b) = OnDisc(x, y);
        var (determinant, level) = _bound.At(a, b);
        var cost = level > 0
            ? CostOffset + Math.Log(Math.Sqrt(determinant) * _system.Scales[0] * _system.Scales[1] / level)
            : CostOfNoRegion;
        _best = cost < _best.Cost ? (x, y, cost, level) : _best;
        return cost;
    }
}
