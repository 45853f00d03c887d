using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>
/// The whole network in motion. It stops at each sample and each disturbance, where its driver may read the state and
/// change the inputs. Not safe for use by several threads.
/// </summary>
internal sealed class NetworkSimulation
{
    private const int StepsPerSample = 100;

    private readonly NetworkModel _model;
    private readonly NetworkEquations _equations;
    private readonly Integrator _integrator;
    private readonly InputChannel _channel;
    private readonly ImmutableArray<int> _inputStates;
    private readonly Polynomial<double>[] _inputs;
    private readonly Polynomial<double>[] _laws;
    private readonly List<Row> _rows = [];
    private IVectorField? _field;
    private int _nextDisturbance;
    private bool _atNewSample = true;
    private bool _isCutShort;
    private Escape? _escape;

    public NetworkSimulation(NetworkModel model)
        : this(model, [.. model.Subsystems.SelectMany(each => each.Inputs).Select(input => input.Variable).Order()])
    {
    }

    private NetworkSimulation(NetworkModel model, ImmutableArray<int> inputStates)
    {
        (_model, _inputStates) = (model, inputStates);
        _equations = new NetworkEquations(model);
        _integrator = _equations.Start();
        _channel = new InputChannel(model.Simulation);
        _inputs = [.. model.StateNames.Concat(model.InputNames).Select(_ => Polynomial<double>.Zero)];
        _laws = [.. _inputs];
        _integrator.StepsLeft = Math.Clamp(500_000_000 / Field.Size, 50_000, 5_000_000);
        Deviations = _equations.Deviations(_integrator.State);
    }

    public double Time { get; private set; }

    /// <summary>The state now, after any disturbance at this time.</summary>
    public ImmutableArray<double> Deviations { get; private set; }

    /// <summary>Whether the duration has passed, a state has escaped, or the steps have run out.</summary>
    public bool IsFinished => IsStopped || Time >= _model.Simulation.Duration;

    /// <summary>The number of the last sample that was reached, from 0.</summary>
    public int Sample => _rows.Count - (_atNewSample ? 0 : 1);

    /// <summary>The disturbance that acted at this time, if one did.</summary>
    public Disturbance? Disturbance { get; private set; }

    private bool IsStopped => _escape is not null || _isCutShort;

    private IVectorField Field => _field ??= _equations.With(_inputs);

    /// <summary>Simulates the network with no control.</summary>
    public static Trajectory OpenLoop(NetworkModel model, CancellationToken cancellation)
    {
        var simulation = new NetworkSimulation(model, []);
        while (!simulation.IsFinished)
        {
            simulation.Advance(cancellation);
        }

        return simulation.ToTrajectory();
    }

    /// <summary>Replaces all of a subsystem's laws from now on.</summary>
    public void Apply(int subsystem, ImmutableArray<ControlLaw> laws)
    {
        foreach (var input in _model.Subsystems[subsystem].Inputs.Select(input => input.Variable))
        {
            _laws[input] = laws.FirstOrDefault(law => law.State == input)?.Law ?? Polynomial<double>.Zero;
            if (_model.Simulation.Control == ControlMode.Continuous)
            {
                SetInput(input, _laws[input]);
            }
            else if (_model.Margins.IsSampled && Time == 0)
            {
                // The proof takes the state to have been the start before time 0, so its input has arrived.
                SetInput(input, _laws[input].Evaluate(state => Deviations[state]));
            }
        }
    }

    /// <summary>
    /// Moves to the next sample or disturbance, or as far towards it as the equations can be followed.
    /// </summary>
    public void Advance(CancellationToken cancellation)
    {
        if (IsFinished)
        {
            throw new InvalidOperationException("The simulation has finished.");
        }

        SampleLaws();
        _rows.AddRange(CurrentRow());
        var sample = _model.Simulation.TimeOf(_rows.Count);
        var disturbance = _model.Disturbances.ElementAtOrDefault(_nextDisturbance);
        var stop = Math.Min(sample, disturbance?.Time ?? sample);
        while (Time < stop && !IsStopped)
        {
            IntegrateTo(Math.Min(stop, _channel.NextArrival), cancellation);
            ReceiveInputs();
        }

        _atNewSample = IsStopped ? Time > _rows[^1].Time : Time == sample;
        Disturbance = !IsStopped && Time == disturbance?.Time ? _model.Disturbances[_nextDisturbance++] : null;
        foreach (var (state, jump) in Disturbance?.Add ?? ImmutableSortedDictionary<int, double>.Empty)
        {
            _integrator.State[state] += jump;
        }

        Deviations = _equations.Deviations(_integrator.State);
    }

    /// <summary>The samples, once the simulation is over.</summary>
    public Trajectory ToTrajectory()
    {
        SampleLaws();
        Row[] rows = [.. _rows, .. CurrentRow()];
        return new Trajectory
        {
            Times = [.. rows.Select(row => row.Time)],
            Deviations = [.. rows.Select(row => row.Deviations)],
            Values = rows[^1].Values.IsEmpty ? [] : [.. rows.Select(row => row.Values)],
            Inputs = [.. rows.Select(row => row.Inputs)],
            InputStates = _inputStates,
            Escape = _escape,
            IsCutShort = _isCutShort,
        };
    }

    private void IntegrateTo(double stop, CancellationToken cancellation)
    {
        _integrator.StepsLeft += StepsPerSample;
        var progress = _integrator.Advance(Field, stop - Time, cancellation);
        Time = progress == Progress.Arrived ? stop : Math.Min(stop, Time + _integrator.Elapsed);
        if (progress == Progress.NearZero)
        {
            _equations.MeasurePopulationsFromZero(_integrator);
            _field = null;
        }

        _isCutShort = progress == Progress.Stalled;
        _escape = progress switch
        {
            Progress.Escaped => new Escape(Time, _integrator.Largest),
            Progress.LeftDomain => new Escape(Time, _integrator.Fastest) { LeftDomain = true },
            _ => null,
        };
    }

    /// <summary>
    /// Under sampled control, sends each law's value now. It acts after the delay until the next one, unless it is
    /// lost.
    /// </summary>
    private void SampleLaws()
    {
        foreach (var input in _model.Simulation.Control == ControlMode.Sampled ? _inputStates : [])
        {
            _channel.Send(Time, input, _laws[input].Evaluate(state => Deviations[state]));
        }

        ReceiveInputs();
    }

    private void ReceiveInputs()
    {
        while (_channel.Receive(Time) is var (state, input))
        {
            SetInput(state, input);
        }
    }

    private void SetInput(int state, Polynomial<double> input) => (_inputs[state], _field) = (input, null);

    /// <summary>
    /// A sample is written down only when time moves on, so that it shows the inputs that were set at it.
    /// </summary>
    private Row[] CurrentRow()
    {
        Func<int, double> deviation = state => Deviations[state];
        var inputs = _inputStates.Select(state => _inputs[state].Evaluate(deviation));
        return _atNewSample ? [new Row(Time, Deviations, _equations.Values(_integrator.State), [.. inputs])] : [];
    }

    private sealed record Row(
        double Time, ImmutableArray<double> Deviations, ImmutableArray<double> Values, ImmutableArray<double> Inputs);
}
