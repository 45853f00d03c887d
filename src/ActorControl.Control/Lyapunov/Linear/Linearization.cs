using ActorControl.Algebra;
using ActorControl.Control.Structure;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The Jacobian A at the equilibrium, in scaled states and time, and the quadratic functions that it gives.
/// </summary>
internal sealed class Linearization
{
    // Stands for an unbounded feedback gain, and for a decay just above rounding.
    private const double HighGain = 1e4, LeastRate = 1e-9;

    // Rounding moves a repeated eigenvalue by a root of the precision, so instability needs the wider margin.
    private const double StableMargin = 1e-11, UnstableMargin = 1e-4;

    private readonly Coordinates _coordinates;
    private readonly ImmutableArray<double> _scales;
    private readonly Matrix<double> _jacobian;
    private readonly double _speed;
    private readonly double _abscissa;

    public Linearization(
        IReadOnlyList<Polynomial<double>> field, ImmutableArray<int> states, ImmutableArray<double> scales)
    {
        (_coordinates, _scales) = (new Coordinates(states, scales), scales);
        var jacobian = Matrix<double>.Build.Dense(
            states.Length, states.Length, (i, j) => field[i][Monomial.Of(states[j])] * scales[j] / scales[i]);
        _speed = jacobian.InfinityNorm() is > 0 and var norm ? norm : 1;
        _jacobian = jacobian / _speed;
        _abscissa = Abscissa(_jacobian);
    }

    public bool IsStable => _abscissa < -StableMargin;

    public bool IsUnstable => _abscissa > UnstableMargin;

    /// <summary>The largest real part of an eigenvalue, in the model's time.</summary>
    public double Growth => _abscissa * _speed;

    /// <summary>The fastest rate at which any quadratic V can fall; 0 unless stable.</summary>
    public double BestDecay => IsStable ? -2 * Growth : 0;

    private Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(_jacobian.RowCount);

    /// <summary>
    /// The V with −dV/dt = decay·V + zᵀ·Q·z in the scaled states z, up to a constant factor. Q is I unless given.
    /// </summary>
    public Polynomial<double>? Lyapunov(double decay, Matrix<double>? weight = null) =>
        Riccati.Solve(_jacobian + (decay / (2 * _speed) * Identity), 0 * Identity, weight ?? Identity) is { } solution
            ? ToModel(solution)
            : null;

    /// <summary>
    /// The cost to go of a linear-quadratic regulator; null if the inputs cannot stabilise the Jacobian.
    /// </summary>
    public Polynomial<double>? Regulator(IEnumerable<double[]> inputs)
    {
        var gain = InputProjection(inputs);

        // A shift makes the closed loop decay briskly, but a slow mode that no input reaches may not allow it.
        foreach (var shift in (ReadOnlySpan<double>)[0.1, 0.01, 0])
        {
            if (Riccati.Solve(_jacobian + (shift * Identity), gain, Identity) is { } cost
                && QuadraticForm.Axes(cost) is not null
                && FallsUnderFeedback(cost, gain))
            {
                return ToModel(cost);
            }
        }

        return null;
    }

    /// <summary>Whether some linear law on the inputs makes V fall exponentially near the equilibrium.</summary>
    public bool AllowsDecay(Polynomial<double> function, IEnumerable<double[]> inputs) =>
        FallsUnderFeedback(
            QuadraticForm.MatrixOf(_coordinates.ToScaled(function), _coordinates.Variables), InputProjection(inputs));

    /// <summary>
    /// The largest real part of an eigenvalue; NaN if they cannot be had. The stages of a cascade are taken one by one,
    /// which keeps rounding from spreading the poles that they share.
    /// </summary>
    public static double Abscissa(Matrix<double> matrix)
    {
        static int[] Filled(double[] row) => [.. Enumerable.Range(0, row.Length).Where(j => row[j] != 0)];
        double OfStage(ImmutableArray<int> stage) => Matrix<double>.Build
            .Dense(stage.Length, stage.Length, (i, j) => matrix[stage[i], stage[j]])
            .Evd().EigenValues.Max(value => value.Real);
        try
        {
            return matrix.Enumerate().All(double.IsFinite)
                ? Components.Of(Array.ConvertAll(matrix.ToRowArrays(), Filled)).Max(OfStage)
                : double.NaN;
        }
        catch (NonConvergenceException)
        {
            return double.NaN;
        }
    }

    // By Finsler's lemma, if any gain will do then a high gain on −Bᵀ·P·x will.
    private bool FallsUnderFeedback(Matrix<double> cost, Matrix<double> gain)
    {
        var drift = cost * _jacobian;
        var pull = cost * gain * cost;
        var strength = HighGain * (1 + (1 / Math.Sqrt(pull.L1Norm())));
        var fall = (strength * pull) - drift - drift.Transpose() - (LeastRate * cost);
        return QuadraticForm.Axes(fall) is not null;
    }

    /// <summary>B·Bᵀ, with each input scaled to move the scaled states at the rate 1.</summary>
    private Matrix<double> InputProjection(IEnumerable<double[]> inputs) => inputs
        .Select(gains => Vector<double>.Build.Dense(gains.Length, k => gains[k] / _scales[k]))
        .Where(column => column.InfinityNorm() > 0)
        .Select(column => column / column.L2Norm())
        .Aggregate(0 * Identity, (sum, column) => sum + column.OuterProduct(column));

    private Polynomial<double> ToModel(Matrix<double> form) =>
        _coordinates.ToModel(QuadraticForm.Of(form, _coordinates.Variables));
}
