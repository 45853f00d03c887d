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
    private readonly List<Row> _rows = [];
    private IVectorField? _field;
    private int _nextDisturbance;
    private bool _atNewSample = true;
    private Escape? _escape;

    public NetworkSimulation(NetworkModel model)
        : this(model, [.. model.Subsystems.SelectMany(subsystem => subsystem.Inputs).Select(input => input.Variable).Order()])
    {
    }

    private NetworkSimulation(NetworkModel model, ImmutableArray<int> inputStates)
    {
        (_model, _inputStates) = (model, inputStates);
        _equations = new NetworkEquations(model);
        _integrator = _equations.Start();
        _channel = new InputChannel(model.Simulation);
        _inputs = [.. model.StateNames.Concat(model.InputNames).Select(_ => Polynomial<double>.Zero)];
        _integrator.StepsLeft = Math.Clamp(500_000_000 / Field.Size, 50_000, 5_000_000);
        Deviations = [.. _integrator.State];
    }

    public double Time { get; private set; }

    /// <summary>The state now, after any disturbance at this time.</summary>
    public ImmutableArray<double> Deviations { get; private set; }

    /// <summary>Whether the duration has passed or a state has escaped.</summary>
    public bool IsFinished => _escape is not null || Time >= _model.Simulation.Duration;

    /// <summary>Whether a disturbance acted at this time.</summary>
    public bool AtDisturbance { get; private set; }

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

    /// <summary>Replaces all of a subsystem's laws from now on. Under sampled control only <see cref="Hold"/> acts.</summary>
    public void Apply(int subsystem, ImmutableArray<ControlLaw> laws)
    {
        if (_model.Simulation.Control == ControlMode.Continuous)
        {
            foreach (var input in _model.Subsystems[subsystem].Inputs)
            {
                SetInput(input.Variable, laws.FirstOrDefault(law => law.State == input.Variable)?.Law ?? Polynomial<double>.Zero);
            }
        }
    }

    /// <summary>Sends a constant input, which acts after the model's delay until the next one arrives, unless it is lost.</summary>
    public void Hold(int state, double input)
    {
        _channel.Send(Time, state, input);
        ReceiveInputs();
    }

    /// <summary>Moves to the next sample or disturbance, or to an escape before it.</summary>
    /// <exception cref="SimulationException">The equations need more steps than the limit.</exception>
    public void Advance(CancellationToken cancellation)
    {
        if (IsFinished)
        {
            throw new InvalidOperationException("The simulation has finished.");
        }

        _rows.AddRange(CurrentRow());
        var sample = _model.Simulation.TimeOf(_rows.Count);
        var disturbance = _model.Disturbances.ElementAtOrDefault(_nextDisturbance);
        var stop = Math.Min(sample, disturbance?.Time ?? sample);
        while (Time < stop && _escape is null)
        {
            IntegrateTo(Math.Min(stop, _channel.NextArrival), cancellation);
            ReceiveInputs();
        }

        _atNewSample = _escape is null ? Time == sample : Time > _rows[^1].Time;
        AtDisturbance = _escape is null && Time == disturbance?.Time;
        if (AtDisturbance)
        {
            foreach (var (state, jump) in _model.Disturbances[_nextDisturbance++].Add)
            {
                _integrator.State[state] += jump;
            }
        }

        Deviations = [.. _integrator.State];
    }

    /// <summary>The samples so far.</summary>
    public Trajectory ToTrajectory()
    {
        Row[] rows = [.. _rows, .. CurrentRow()];
        return new Trajectory
        {
            Times = [.. rows.Select(row => row.Time)],
            Deviations = [.. rows.Select(row => row.Deviations)],
            Inputs = [.. rows.Select(row => row.Inputs)],
            InputStates = _inputStates,
            Escape = _escape,
        };
    }

    private void IntegrateTo(double stop, CancellationToken cancellation)
    {
        _integrator.StepsLeft += StepsPerSample;
        var progress = _integrator.Advance(Field, stop - Time, cancellation);
        Time = progress == Progress.Arrived ? stop : Math.Min(stop, Time + _integrator.Elapsed);
        _escape = progress switch
        {
            Progress.Arrived => null,
            Progress.Escaped => new Escape(Time, _integrator.Largest),
            Progress.LeftDomain => new Escape(Time, _integrator.Fastest) { LeftDomain = true },
            _ => throw new SimulationException(
                FormattableString.Invariant($"The simulation reached its limit on steps at t = {Time:G4} of {_model.Simulation.Duration}: ")
                + "the model moves on a far shorter time scale than that. Shorten simulation.duration, "
                + "or use the design command, which does not simulate."),
        };
    }

    private void ReceiveInputs()
    {
        while (_channel.Receive(Time) is var (state, input))
        {
            SetInput(state, input);
        }
    }

    private void SetInput(int state, Polynomial<double> input) => (_inputs[state], _field) = (input, null);

    /// <summary>A sample is written down only when time moves on, so that it shows the inputs that were set at it.</summary>
    private Row[] CurrentRow()
    {
        Func<int, double> deviation = state => Deviations[state];
        return _atNewSample ? [new Row(Time, Deviations, [.. _inputStates.Select(state => _inputs[state].Evaluate(deviation))])] : [];
    }

    private sealed record Row(double Time, ImmutableArray<double> Deviations, ImmutableArray<double> Inputs);
}
