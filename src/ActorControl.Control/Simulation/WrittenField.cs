using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Control.Simulation;

/// <summary>
/// Some of a model's equations, evaluated as they were written, as a field over their states' deviations. Every other
/// state stays at its equilibrium. One instance serves one thread.
/// </summary>
internal sealed class WrittenField : IVectorField
{
    private readonly NetworkModel _model;
    private readonly ImmutableArray<int> _states;
    private readonly (int Variable, Polynomial<double> Law)[] _laws;
    private readonly Dictionary<int, int> _lawOf;
    private readonly PolynomialMap _lawMap;
    private readonly double[] _point;
    private readonly double[] _applied;

    /// <param name="model">The model.</param>
    /// <param name="states">The states that move, in ascending order. With laws, these must be all.</param>
    /// <param name="laws">By variable, what is added to a named input's offset or to a state's rate.</param>
    public WrittenField(NetworkModel model, ImmutableArray<int> states, IReadOnlyList<Polynomial<double>> laws)
    {
        (_model, _states, _laws) = (model, states, [.. laws.Index().Where(law => !law.Item.IsZero)]);
        (_lawMap, _applied) = (new PolynomialMap(_laws.Select(law => law.Law)), new double[_laws.Length]);
        _lawOf = _laws.Index().ToDictionary(law => law.Item.Variable, law => law.Index);
        _point = [.. model.Equilibrium, .. model.Offsets];
        Size = (int)Math.Min(int.MaxValue, _lawMap.Size + states.Sum(state => 2 * model.Written[state].Size));
    }

    public int Size { get; }

    /// <summary>
    /// By state, its equilibrium if it is measured from 0, and otherwise 0. Empty if all are deviations.
    /// </summary>
    public ImmutableArray<double> Rests { get; init; } = [];

    public void Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        MoveTo(point);
        for (var k = 0; k < _states.Length; k++)
        {
            values[k] = _model.Written[_states[k]].ValueAt(_point);
        }

        for (var k = 0; k < _laws.Length && _laws[k].Variable < _states.Length; k++)
        {
            values[_laws[k].Variable] += _applied[k];
        }
    }

    public void Differentiate(int row, ReadOnlySpan<double> point, ReadOnlySpan<int> variables, Span<double> gradient)
    {
        // A Jacobian is taken row by row at one point, and moving there for each row would be quadratic in the
        // network's size.
        if (row == 0)
        {
            MoveTo(point);
        }

        var slopes = _model.Written[_states[row]].Gradient(_point);
        for (var column = 0; column < variables.Length; column++)
        {
            gradient[column] = slopes.GetValueOrDefault(_states[variables[column]]);
        }

        Span<double> ofLaw = new double[variables.Length];
        var inputSlopes = slopes.Where(slope => slope.Key >= _model.StateNames.Length);
        foreach (var (variable, gain) in inputSlopes.Append(new(_states[row], 1)))
        {
            if (_lawOf.TryGetValue(variable, out var law))
            {
                _lawMap.Differentiate(law, point, variables, ofLaw);
                for (var column = 0; column < variables.Length; column++)
                {
                    gradient[column] += gain * ofLaw[column];
                }
            }
        }
    }

    private void MoveTo(ReadOnlySpan<double> point)
    {
        for (var k = 0; k < _states.Length; k++)
        {
            var rest = Rests.IsEmpty ? 0 : Rests[_states[k]];
            _point[_states[k]] = _model.Equilibrium[_states[k]] - rest + point[k];
        }

        _lawMap.Evaluate(point, _applied);
        for (var k = 0; k < _laws.Length; k++)
        {
            if (_laws[k].Variable - _model.StateNames.Length is >= 0 and var input)
            {
                _point[_laws[k].Variable] = _model.Offsets[input] + _applied[k];
            }
        }
    }
}
