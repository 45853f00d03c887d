using ActorControl.Control.Simulation;
using ActorControl.Grids.Flow;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// RODAS3 (Sandu and others, 1997): an L-stable Rosenbrock pair of orders 3 and 2, with one sparse factorisation a step.
/// It suits equations whose fast couplings run across the whole network. Its stages are
/// <code>
/// (2/h − J)·k_i = f(x + Σ a_ij·k_j) + Σ c_ij·k_j/h.
/// </code>
/// </summary>
/// <param name="pattern">For each rate, the variables on which it depends, in ascending order.</param>
internal sealed class SparseRosenbrock(int[][] pattern) : IStepper
{
    private static readonly double[][] A = [[], [0], [2, 0], [2, 0, 1]];
    private static readonly double[][] C = [[], [4], [1, -1], [1, -1, -8.0 / 3]];
    private static readonly double[] Weights = [2, 0, 1, 1];

    private readonly double[][] _slopes = [.. pattern.Select(variables => new double[variables.Length])];
    private readonly double[][] _stages = new double[Weights.Length][];
    private readonly double[] _right = new double[pattern.Length];

    public int Order => 3;

    public double Cost => 4;

    public void Try(IVectorField field, double[] state, double[] rate, double step, StepResult result)
    {
        if (SparseSystem.Factor(state.Length, Entries(field, state, step)) is not { } solve)
        {
            Array.Fill(result.Error, double.NaN);
            return;
        }

        for (var stage = 0; stage < _stages.Length; stage++)
        {
            // The first two stages are at the state itself.
            if (stage >= 2)
            {
                Combine(state, 1, A[stage], result.State);
                field.Evaluate(result.State, result.Rate);
            }

            Combine(stage >= 2 ? result.Rate : rate, 1 / step, C[stage], _right);
            _stages[stage] = solve(_right);
        }

        Combine(state, 1, Weights, result.State);
        field.Evaluate(result.State, result.Rate);
        _stages[^1].CopyTo(result.Error, 0);
    }

    private IEnumerable<Entry<double>> Entries(IVectorField field, double[] state, double step)
    {
        for (var row = 0; row < pattern.Length; row++)
        {
            field.Differentiate(row, state, pattern[row], _slopes[row]);
            yield return new(row, row, 2 / step);
            for (var k = 0; k < pattern[row].Length; k++)
            {
                yield return new(row, pattern[row][k], -_slopes[row][k]);
            }
        }
    }

    private void Combine(double[] start, double factor, double[] weights, double[] sum)
    {
        start.CopyTo(sum, 0);
        foreach (var (stage, weight) in _stages.Zip(weights))
        {
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += factor * weight * stage[i];
            }
        }
    }
}
