using ActorControl.Algebra;
using ActorControl.Control.Lyapunov;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Joint;

/// <summary>
/// Laws by usable input, and a V that falls under them near the equilibrium, if that was cheap to find.
/// </summary>
internal sealed record FirstLaw(ImmutableArray<Polynomial<double>> Laws, Polynomial<double>? Function);

/// <summary>
/// Local laws that may make the equilibrium stable, for the joint search to start from. It works on x' = A·x + B·u,
/// with each state in its typical size and the fastest rate about 1.
/// </summary>
internal sealed class FirstLaws
{
    /// <summary>Up to so many states, dense eigenvalues and Lyapunov equations take next to no time.</summary>
    private const int MaxDenseStates = 30;

    private const int MaxShifts = 80, DescentsPerShift = 3, MaxHalvings = 12;

    /// <summary>The share of its distance from the slowest mode that the shift keeps in each round.</summary>
    private const double ShiftKept = 0.3;

    /// <summary>The weights of the state against the input in the local regulators, from mild to harsh.</summary>
    private static readonly double[] Harshness = [1e-4, 1e-2, 1, 100, 1e4];

    private readonly JointNetwork _network;
    private readonly ClosedLoop _loop;
    private readonly double _goal;

    /// <param name="network">The equations.</param>
    /// <param name="seed">A point without laws, whose V gives the typical sizes.</param>
    public FirstLaws(JointNetwork network, JointPoint seed)
    {
        (_network, _loop) = (network, new ClosedLoop(network, seed));

        // V falls twice as fast as the state, and a tenth more leaves the search some room.
        _goal = -0.55 * seed.TargetRate / _loop.Rate;
    }

    private bool IsSmall => _network.Start.Length <= MaxDenseStates;

    private ImmutableArray<int> States => _network.Whole.States;

    private int[] AllInputs => [.. Enumerable.Range(0, _network.Inputs.Length)];

    /// <summary>No control, unless that is known not to do.</summary>
    public IEnumerable<FirstLaw> WithoutControl() =>
        Checked(Matrix<double>.Build.Sparse(Math.Max(1, _network.Inputs.Length), States.Length));

    /// <summary>Ever harsher laws, each with a V for it if that is cheap to find.</summary>
    public IEnumerable<FirstLaw> WithControl()
    {
        var descended = IsSmall ? Harshness.Select(Descended) : [];
        return descended.Concat(Harshness.Select(Regulators)).SelectMany(Checked);
    }

    private static double Abscissa(Matrix<double> matrix)
    {
        try
        {
            return matrix.Enumerate().All(double.IsFinite)
                ? matrix.Evd().EigenValues.Max(value => value.Real)
                : double.NaN;
        }
        catch (NonConvergenceException)
        {
            return double.NaN;
        }
    }

    private static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    private static Matrix<double>? Lyapunov(Matrix<double> stable, Matrix<double> weight) =>
        Riccati.Solve(stable, 0 * weight, weight);

    private IEnumerable<FirstLaw> Checked(Matrix<double> gains)
    {
        Polynomial<double> LawOf(JointInput input, int k) => _loop.ToModel(Polynomial<double>.Sum(
            input.States.Where(state => gains[k, state] != 0)
                .Select(state => new Term<double>(Monomial.Of(state), _loop.UnitOf(k) * gains[k, state]))));

        ImmutableArray<Polynomial<double>> laws = [.. _network.Inputs.Select(LawOf)];
        if (!IsSmall)
        {
            return [new(laws, Function: null)];
        }

        var closed = A(States) - (_goal * Identity(States.Length));
        closed += _network.Inputs.IsEmpty ? 0 * closed : B(States, AllInputs) * gains;
        return Abscissa(closed) < 0 && Lyapunov(closed, Identity(States.Length)) is { } cost
            ? [new(laws, _loop.ToModel(QuadraticForm.Of(cost, States)))]
            : [];
    }

    private Matrix<double> A(ImmutableArray<int> states) =>
        Matrix<double>.Build.Dense(
            states.Length, states.Length, (i, j) => _loop.RateOf(states[i])[Monomial.Of(states[j])]);

    private Matrix<double> B(ImmutableArray<int> states, int[] inputs) =>
        Matrix<double>.Build.Dense(states.Length, inputs.Length, (i, k) =>
        _loop.Gains[inputs[k]].Where(gain => gain.State == states[i])
            .Sum(gain => gain.Gain[Monomial.One]) is not 0 and var gain
            ? gain * _loop.UnitOf(inputs[k])
            : 0);

    /// <summary>Each subsystem's own linear-quadratic regulator.</summary>
    private Matrix<double> Regulators(double weight)
    {
        var gains = Matrix<double>.Build.Sparse(_network.Inputs.Length, States.Length);
        foreach (var inputs in AllInputs.GroupBy(input => _network.Inputs[input].States)
            .Select(group => group.ToArray()))
        {
            var states = _network.Inputs[inputs[0]].States;
            var (a, b) = (A(states) - (_goal * Identity(states.Length)), B(states, inputs));
            var own = Riccati.Solve(a, b.TransposeAndMultiply(b), weight * Identity(states.Length)) is { } cost
                ? -b.TransposeThisAndMultiply(cost)
                : null;
            foreach (var (row, column, gain) in own?.EnumerateIndexed() ?? [])
            {
                gains[inputs[row], states[column]] = gain;
            }
        }

        return gains;
    }

    /// <summary>
    /// Lowers the quadratic cost of A − shift·I among local laws (Anderson and Moore, 1971). The shift starts where no
    /// control is needed, and follows the slowest mode down to the goal.
    /// </summary>
    private Matrix<double> Descended(double weight)
    {
        var (a, b) = (A(States), B(States, AllInputs));
        var gains = Matrix<double>.Build.Dense(b.ColumnCount, b.RowCount);
        var shift = Math.Max(_goal, Abscissa(a)) + 1;
        for (var round = 0; round < MaxShifts && shift > _goal; round++)
        {
            var slowest = Abscissa(a + (b * gains));
            shift = Math.Max(_goal, slowest + (ShiftKept * (shift - slowest)));
            for (var descent = 0; descent < DescentsPerShift; descent++)
            {
                gains = Improved(a - (shift * Identity(States.Length)), b, gains, weight);
            }
        }

        return gains;
    }

    private Matrix<double> Improved(Matrix<double> a, Matrix<double> b, Matrix<double> gains, double weight)
    {
        Matrix<double>? CostOf(Matrix<double> k) =>
            Abscissa(a + (b * k)) < 0
                ? Lyapunov(a + (b * k), (weight * Identity(a.RowCount)) + k.TransposeThisAndMultiply(k))
                : null;

        if (CostOf(gains) is not { } cost
            || Lyapunov((a + (b * gains)).Transpose(), Identity(a.RowCount)) is not { } covariance)
        {
            return gains;
        }

        // The best local law for this cost and covariance is the least-squares fit of the best unrestricted one.
        var (wanted, best) = (-b.TransposeThisAndMultiply(cost) * covariance, 0 * gains);
        foreach (var (k, input) in _network.Inputs.Index())
        {
            var own = input.States;
            var fit = Matrix<double>.Build.Dense(own.Length, own.Length, (i, j) => covariance[own[i], own[j]])
                .Solve(Vector<double>.Build.Dense(own.Length, j => wanted[k, own[j]]));
            Array.ForEach([.. own.Zip(fit)], entry => best[k, entry.First] = entry.Second);
        }

        return Enumerable.Range(0, MaxHalvings).Select(halvings => gains + (Math.ScaleB(1, -halvings) * (best - gains)))
            .FirstOrDefault(trial => CostOf(trial)?.Trace() < cost.Trace(), gains);
    }
}
