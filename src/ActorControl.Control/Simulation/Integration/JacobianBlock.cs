namespace ActorControl.Control.Simulation;

/// <summary>
/// One diagonal block J of a Jacobian, with the LU factors of I − h·J in storage that is allocated once.
/// </summary>
internal sealed class JacobianBlock(int[] states)
{
    private readonly double[][] _jacobian = [.. states.Select(_ => new double[states.Length])];
    private readonly double[][] _factors = [.. states.Select(_ => new double[states.Length])];
    private readonly int[] _rowStates = new int[states.Length];
    private readonly double[] _solution = new double[states.Length];

    public void Linearise(IVectorField field, double[] point)
    {
        for (var row = 0; row < states.Length; row++)
        {
            field.Differentiate(states[row], point, states, _jacobian[row]);
        }
    }

    /// <summary>A singular matrix leaves factors that are not finite, and the step is then rejected.</summary>
    public void Factor(double step)
    {
        states.CopyTo(_rowStates, 0);
        for (var row = 0; row < states.Length; row++)
        {
            for (var column = 0; column < states.Length; column++)
            {
                _factors[row][column] = (row == column ? 1 : 0) - (step * _jacobian[row][column]);
            }
        }

        for (var pivot = 0; pivot < states.Length; pivot++)
        {
            RaiseLargest(pivot);
            for (var row = pivot + 1; row < states.Length; row++)
            {
                var multiple = _factors[row][pivot] /= _factors[pivot][pivot];
                for (var column = pivot + 1; multiple != 0 && column < states.Length; column++)
                {
                    _factors[row][column] -= multiple * _factors[pivot][column];
                }
            }
        }
    }

    /// <summary>Adds h·(I − h·J)⁻¹·slope to this block's states.</summary>
    public void AddSolution(double step, double[] slope, double[] state)
    {
        for (var row = 0; row < states.Length; row++)
        {
            _solution[row] = (step * slope[_rowStates[row]]) - Dot(row, 0, row);
        }

        for (var row = states.Length - 1; row >= 0; row--)
        {
            _solution[row] = (_solution[row] - Dot(row, row + 1, states.Length)) / _factors[row][row];
            state[states[row]] += _solution[row];
        }
    }

    private double Dot(int row, int from, int to)
    {
        var sum = 0.0;
        for (var column = from; column < to; column++)
        {
            sum += _factors[row][column] * _solution[column];
        }

        return sum;
    }

    private void RaiseLargest(int pivot)
    {
        var best = pivot;
        for (var row = pivot + 1; row < states.Length; row++)
        {
            best = Math.Abs(_factors[row][pivot]) > Math.Abs(_factors[best][pivot]) ? row : best;
        }

        (_factors[pivot], _factors[best]) = (_factors[best], _factors[pivot]);
        (_rowStates[pivot], _rowStates[best]) = (_rowStates[best], _rowStates[pivot]);
    }
}
