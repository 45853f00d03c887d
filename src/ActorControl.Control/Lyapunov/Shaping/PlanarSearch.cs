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

    private static readonly double[][] Weights = [[1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0]];

    private readonly IsolatedSystem _system;
    private readonly Polynomial<double> _cap;
    private readonly (Polynomial<double> Function, Polynomial<double> Fall)[] _basis;
    private (Vector<double> Point, double Cost, double Level) _best = (Vector<double>.Build.Dense(2), double.MaxValue, 0);

    private PlanarSearch(IsolatedSystem system, Polynomial<double> cap, IEnumerable<Polynomial<double>> basis) =>
        (_system, _cap, _basis) = (system, cap, [.. basis.Select(function => (function, system.Fall(function)))]);

    /// <summary>The best V, scaled so that its level seems to be 1; null if there is none.</summary>
    public static Polynomial<double>? Find(IsolatedSystem system, Polynomial<double> cap)
    {
        var basis = Weights.Select(weight => system.Linear.Lyapunov(system.LeastDecay, Matrix<double>.Build.Dense(2, 2, weight))).ToArray();
        return basis.Any(function => function is null) ? null : new PlanarSearch(system, cap, basis.OfType<Polynomial<double>>()).Run();
    }

    private Polynomial<double>? Run()
    {
        for (var k = 0; k < 12; k++)
        {
            var (sin, cos) = Math.SinCos(k * Math.PI / 6);
            Cost((k % 2 == 0 ? 0.5 : 1.1) * Vector<double>.Build.Dense([cos, sin]));
        }

        // The cost has ridges, on which a simplex can collapse early. A fresh one moves on.
        var step = 0.3;
        for (var before = double.PositiveInfinity; _best.Cost < before - 1e-5 && step > 1e-3; step /= -3)
        {
            before = _best.Cost;
            Descend(step);
        }

        return _best.Level > 0 ? 1 / _best.Level * At(_best.Point).Function : null;
    }

    private void Descend(double step)
    {
        try
        {
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Cost), _best.Point, Vector<double>.Build.Dense(2, step), 1e-7, MaxEvaluations);
        }
        catch (MaximumIterationsException)
        {
            // The best point so far is kept.
        }
    }

    // The reciprocal of the area, as a logarithm, offset so that the simplex's relative tolerance acts as an absolute one.
    private double Cost(Vector<double> point)
    {
        var (function, fall) = At(point);
        var (x, y) = (_system.States[0], _system.States[1]);
        var determinant = (function[Monomial.Of(x, x)] * function[Monomial.Of(y, y)]) - Math.Pow(function[Monomial.Of(x, y)] / 2, 2);
        var level = determinant > 0 ? LevelBound.Of(function, fall, _cap, _system.States) : 0;
        var cost = level > 0 ? 10 + Math.Log(Math.Sqrt(determinant) * _system.Scales[0] * _system.Scales[1] / level) : 1e3;
        _best = cost < _best.Cost ? (point.Clone(), cost, level) : _best;
        return cost;
    }

    // The sine folds the plane onto the disc, so that an optimum on the rim is an ordinary one.
    private (Polynomial<double> Function, Polynomial<double> Fall) At(Vector<double> point)
    {
        var fold = MathNet.Numerics.Trig.Sinc(point.L2Norm() / Math.PI);
        var (a, b) = (fold * point[0], fold * point[1]);
        return (
            _basis[0].Function + (a * _basis[1].Function) + (b * _basis[2].Function),
            _basis[0].Fall + (a * _basis[1].Fall) + (b * _basis[2].Fall));
    }
}
