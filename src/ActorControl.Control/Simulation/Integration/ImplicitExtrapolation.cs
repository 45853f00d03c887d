namespace ActorControl.Control.Simulation;

/// <summary>
/// The linearly implicit Euler method, extrapolated to order 6, for stiff equations (Hairer and Wanner, Solving
/// Ordinary Differential Equations II, IV.9). Its order holds for any approximation of the Jacobian, so only diagonal
/// blocks are factored and a step stays linear in the size of the network.
/// </summary>
internal sealed class ImplicitExtrapolation(int size, IEnumerable<int[]> groups) : IStepper
{
    private const int Columns = 6;

    private readonly JacobianBlock[] _blocks = [.. groups.Select(states => new JacobianBlock(states))];
    private readonly double[][] _table = [.. Enumerable.Range(0, Columns).Select(_ => new double[size])];
    private readonly double[] _slope = new double[size];

    public int Order => Columns;

    public double Cost => 10;

    public void Try(IVectorField field, double[] state, double[] rate, double step, StepResult result)
    {
        foreach (var block in _blocks)
        {
            block.Linearise(field, state);
        }

        for (var count = 1; count <= Columns; count++)
        {
            TakeEulerSteps(field, state, rate, step / count, count);
            Extrapolate(count);
        }

        for (var i = 0; i < size; i++)
        {
            (result.State[i], result.Error[i]) = (_table[0][i], _table[0][i] - _table[1][i]);
        }

        field.Evaluate(result.State, result.Rate);
    }

    private void TakeEulerSteps(IVectorField field, double[] start, double[] rate, double step, int count)
    {
        var state = _table[count - 1];
        start.CopyTo(state, 0);
        rate.CopyTo(_slope, 0);
        foreach (var block in _blocks)
        {
            block.Factor(step);
        }

        for (var taken = 0; taken < count; taken++)
        {
            if (taken > 0)
            {
                field.Evaluate(state, _slope);
            }

            foreach (var block in _blocks)
            {
                block.AddSolution(step, _slope, state);
            }
        }
    }

    /// <summary>Neville's scheme in place: afterwards row 0 has the highest order, and row 1 one less.</summary>
    private void Extrapolate(int count)
    {
        for (var coarser = count - 1; coarser >= 1; coarser--)
        {
            var (fine, coarse, weight) = (_table[coarser], _table[coarser - 1], (double)coarser / (count - coarser));
            for (var i = 0; i < size; i++)
            {
                coarse[i] = fine[i] + (weight * (fine[i] - coarse[i]));
            }
        }
    }
}
