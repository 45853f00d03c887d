using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>
/// A model's subsystems put together as one differential equation, in deviations from the equilibrium. A
/// deviation cannot tell 1e-18 from 0, so once a population comes near 0, the populations are measured from there.
/// </summary>
internal sealed class NetworkEquations
{
    // Below this share of the disturbance, a state needs no relative accuracy.
    private const double NegligibleShare = 1e-5;

    /// <summary>
    /// As written, an equation rounds in the equilibrium's last digits, so no smaller share of that can be followed.
    /// </summary>
    private const double ResolvedShare = 1e-5;

    // Below this share of its equilibrium, a population is near 0.
    private const double NearShare = 1e-2;

    private readonly NetworkModel _model;
    private readonly Polynomial<double>[] _rates;
    private readonly double[] _sizes;
    private readonly int[] _owners;
    private readonly ImmutableArray<double> _start;
    private readonly double _excitation;
    private readonly ImmutableArray<int> _populations;
    private readonly ImmutableArray<int> _awayFromZero;

    /// <summary>By state, its equilibrium if it is measured from 0, and otherwise 0. Empty while none is.</summary>
    private ImmutableArray<double> _rests = [];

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

        _populations = Populations.Of(model, _sizes);
        _awayFromZero = _populations.RemoveAll(state => model.Equilibrium[state] == 0);
    }

    /// <summary>The right-hand side under the given laws, by variable.</summary>
    public IVectorField With(IReadOnlyList<Polynomial<double>> laws) => _model.IsPlain
        ? new PolynomialMap(_rates.Select((rate, state) => rate + InOwnCoordinates(laws[state])))
        : new WrittenField(_model, [.. Enumerable.Range(0, _rates.Length)], [.. laws.Select(InOwnCoordinates)])
        {
            Rests = _rests,
        };

    /// <summary>The deviations from the equilibrium at an integrator's state.</summary>
    public ImmutableArray<double> Deviations(ReadOnlySpan<double> state) =>
        _rests.IsEmpty ? [.. state] : [.. state.ToArray().Zip(_rests, (value, rest) => value - rest)];

    /// <summary>The state in the model's own coordinates; empty while the deviations tell as much.</summary>
    public ImmutableArray<double> Values(ReadOnlySpan<double> state) =>
        _rests.IsEmpty ? [] : [.. state.ToArray().Select((value, k) => _model.Equilibrium[k] - _rests[k] + value)];

    /// <summary>Changes the integrator's coordinates, and those of every later field.</summary>
    public void MeasurePopulationsFromZero(Integrator integrator)
    {
        var rests = new double[_rates.Length];
        foreach (var state in _awayFromZero)
        {
            integrator.State[state] += rests[state] = _model.Equilibrium[state];
            integrator.Follow(state, rests[state]);
        }

        (_rests, integrator.IsNearZero) = ([.. rests], null);
        integrator.Overlook([.. rests.Select(rest => ResolvedShare * Math.Abs(rest))]);
        Polynomial<Rational> ValueOf(int state) =>
            Polynomial<Rational>.Variable(state) + Rational.FromDouble(_model.Equilibrium[state] - rests[state]);
        foreach (var (state, equation) in _model.Equations.Index().Where(pair => pair.Item.Variables().Any(IsMoved)))
        {
            _rates[state] = equation.Substitute(ValueOf).ToDouble();
        }
    }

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

        foreach (var state in _populations.Except(_awayFromZero))
        {
            integrator.Follow(state, rest: 0);
        }

        integrator.IsNearZero = _awayFromZero.IsEmpty ? null : IsNearZero;
        if (IsNearZero(integrator.State))
        {
            MeasurePopulationsFromZero(integrator);
            foreach (var state in _awayFromZero)
            {
                integrator.State[state] = _model.Initial[state]?.Middle.ToDouble() ?? _rests[state];
            }
        }

        return integrator;
    }

    private bool IsNearZero(ReadOnlySpan<double> deviations)
    {
        foreach (var state in _awayFromZero)
        {
            if (Math.Abs(1 + (deviations[state] / _model.Equilibrium[state])) < NearShare)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsMoved(int state) => _rests[state] != 0;

    private Polynomial<double> InOwnCoordinates(Polynomial<double> law) =>
        _rests.IsEmpty ? law : law.Substitute(state => Polynomial<double>.Variable(state) - _rests[state]);
}
