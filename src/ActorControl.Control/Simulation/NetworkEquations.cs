using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>
/// A model's subsystems put together as one differential equation, in deviations from the equilibrium.
/// </summary>
internal sealed class NetworkEquations
{
    // Below this share of the disturbance, a state needs no relative accuracy.
    private const double NegligibleShare = 1e-5;

    /// <summary>
    /// As written, an equation rounds in the equilibrium's last digits, so no smaller share of that can be followed.
    /// </summary>
    private const double ResolvedShare = 1e-5;

    private readonly NetworkModel _model;
    private readonly Polynomial<double>[] _rates;
    private readonly double[] _sizes;
    private readonly int[] _owners;
    private readonly ImmutableArray<double> _start;
    private readonly double _excitation;

    public NetworkEquations(NetworkModel model)
    {
        _model = model;
        var count = model.StateNames.Length;
        (_rates, _sizes, _owners) = (new Polynomial<double>[count], new double[count], new int[count]);
        _start = model.InitialDeviations();
        foreach (var subsystem in model.Subsystems)
        {
            foreach (var (k, state) in subsystem.States.Index())
            {
                _rates[state] = subsystem.Dynamics[k].ToDouble();
                (_sizes[state], _owners[state]) = (subsystem.TypicalSizes[k], subsystem.Index);
            }
        }

        var added = model.Disturbances.SelectMany(disturbance => disturbance.Add);
        var jumps = added.Select(jump => (jump.Key, jump.Value));
        foreach (var (state, jump) in _start.Index().Concat(jumps))
        {
            _sizes[state] = Math.Max(_sizes[state], Math.Abs(jump));
            _excitation = Math.Max(_excitation, Math.Abs(jump) / _sizes[state]);
        }
    }

    /// <summary>The right-hand side under the given laws, by variable.</summary>
    public IVectorField With(IReadOnlyList<Polynomial<double>> laws) => _model.IsPlain
        ? new PolynomialMap(_rates.Select((rate, state) => rate + laws[state]))
        : new WrittenField(_model, [.. Enumerable.Range(0, _rates.Length)], laws);

    /// <summary>An integrator at the initial state.</summary>
    public Integrator Start()
    {
        var states = Enumerable.Range(0, _owners.Length);
        var groups = states.GroupBy(state => _owners[state]).Select(group => group.ToArray());
        var integrator = new Integrator(_sizes, groups);

        // A state at rest has no size of its own yet, and is judged by how far the others were moved.
        integrator.Start(_start.AsSpan(), negligible: NegligibleShare * _excitation);
        if (!_model.IsPlain)
        {
            integrator.Overlook([.. _model.Equilibrium.Select(value => ResolvedShare * Math.Abs(value))]);
        }

        return integrator;
    }
}
