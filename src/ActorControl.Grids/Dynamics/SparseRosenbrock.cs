using ActorControl.Control.Simulation;
using ActorControl.Grids.Flow;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// RODAS3 (Sandu and others, 1997): an L-stable Rosenbrock pair of orders 3 and 2, with one sparse factorisation a
/// step. It suits equations whose fast couplings run across the whole network. Its stages are
/// <code>
/// (2/h − J)·k_i = f(x + Σ a_ij·k_j) + Σ c_ij·k_j/h.
/// </code>
/// </summary>
/// <param name="pattern">For each rate, the variables on which it depends and its own, in ascending order.</param>
internal sealed class SparseRosenbrock(int[][] pattern) : IStepper
{
    private static readonly double[][] A = [[], [0], [2, 0], [2, 0, 1]];
    private static readonly double[][] C = [[], [4], [1, -1], [1, -1, -8.0 / 3]];
    private static readonly double[] Weights = [2, 0, 1, 1];

    private readonly SparseRows _matrix = new(pattern);
    private readonly double[][] _stages = [.. Weights.Select(_ => new double[pattern.Length])];
    private readonly double[] _right = new double[pattern.Length];

    public int Order => 3;

    public double Cost => 4;

    public void Try(IVectorField field, double[] state, double[] rate, double step, StepResult result)
    {
        if (Factor(field, state, step) is not { } solve)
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
            solve(_right, _stages[stage]);
        }

        Combine(state, 1, Weights, result.State);
        field.Evaluate(result.State, result.Rate);
        _stages[^1].CopyTo(result.Error, 0);
    }

    private Action<double[], double[]>? Factor(IVectorField field, double[] state, double step)
    {
        for (var row = 0; row < pattern.Length; row++)
        {
            var values = _matrix[row];
            field.Differentiate(row, state, pattern[row], values);
            for (var k = 0; k < values.Length; k++)
            {
                values[k] = (pattern[row][k] == row ? 2 / step : 0) - values[k];
            }
        }

        return _matrix.Factor();
    }

    private void Combine(double[] start, double factor, double[] weights, double[] sum)
    {
        start.CopyTo(sum, 0);
        for (var k = 0; k < weights.Length; k++)
        {
            var (stage, weight) = (_stages[k], factor * weights[k]);
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += weight * stage[i];
            }
        }
    }
}
