using ActorControl.Control.Simulation;

namespace ActorControl.Protocol;

/// <summary>
/// The closed loop in lock step: broadcast, wait for every reading, redesign if a level is exceeded, advance. Simulated
/// time stands still while any message is owed, so no delay or loss of messages can change the trajectory.
/// </summary>
internal sealed class SimulationStage(Ledger ledger, Action<Trajectory, ImmutableArray<int>, Effects> done) : IStage
{
    private const int ProgressSteps = 100;

    private readonly NetworkSimulation _simulation = new(ledger.Model);
    private readonly RollCall _rollCall = ledger.NewRollCall();
    private readonly Reading[] _readings = new Reading[ledger.Model.Subsystems.Length];
    private readonly SortedSet<int> _levelsBroken = [];
    private ImmutableArray<double> _deviations = [];
    private DesignStage? _redesign;
    private bool _hasJustRedesigned;
    private int _serial;
    private int _progressShown;

    /// <summary>
    /// A failed redesign voids the proof for good. Under sampled control a level may be exceeded at any time, through
    /// no fault of the design, so only a disturbance is a reason for a new one.
    /// </summary>
    private bool MayRedesign => ledger.Design.IsCertified && !_hasJustRedesigned && (!ledger.IsSampled || _simulation.AtDisturbance);

    public void Begin(Effects effects)
    {
        Apply(ledger.Everyone, effects);
        Broadcast(effects);
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (_redesign is not null)
        {
            _redesign.Receive(sender, message, effects);
        }
        else if (message is Reading reading)
        {
            Take(sender, reading, effects);
        }
        else if (message is Advanced)
        {
            _hasJustRedesigned = false;
            ShowProgress(effects);
            Broadcast(effects);
        }
        else if (message is Tick)
        {
            ledger.Chase(_rollCall, sender, message, SampleOf, effects);
        }
    }

    private void Apply(IEnumerable<int> subsystems, Effects effects)
    {
        foreach (var index in subsystems)
        {
            _simulation.Apply(index, ledger.InstalledOf(index)!.Control);
            ledger.Hold(index, effects);
        }
    }

    private void Broadcast(Effects effects)
    {
        _serial++;
        _deviations = [.. _simulation.Deviations];
        for (var index = 0; index < _readings.Length; index++)
        {
            _rollCall.Expect(index);
            effects.Send(Address.Of(index), SampleOf(index));
        }
    }

    private Sample SampleOf(int index) => new(_serial, ledger.RevisionOf(index), ledger.OwnPart(index, _deviations));

    private void Take(Address sender, Reading reading, Effects effects)
    {
        if (reading.Serial == _serial && sender.Subsystem is { } index && _rollCall.Accept(index))
        {
            _readings[index] = reading;
            if (_rollCall.IsComplete)
            {
                Judge([.. ledger.Everyone.Where(subsystem => _readings[subsystem].IsExceeded)], effects);
            }
        }
    }

    private void Judge(ImmutableArray<int> exceeded, Effects effects)
    {
        var redesigns = !exceeded.IsEmpty && MayRedesign;
        if (ledger.IsSampled)
        {
            _levelsBroken.UnionWith(redesigns ? exceeded.Where(index => !IsDisturbed(index)) : exceeded);
        }

        if (redesigns)
        {
            _redesign = new DesignStage(
                ledger, new Occasion(_simulation.Time, _deviations, exceeded), next => AfterRedesign(exceeded, next));
            _redesign.Begin(effects);
        }
        else if (_simulation.IsFinished)
        {
            HoldInputs();
            done(_simulation.ToTrajectory(), [.. _levelsBroken], effects);
        }
        else
        {
            HoldInputs();
            effects.Jobs.Add(new AdvanceJob(_simulation));
        }
    }

    private bool IsDisturbed(int index)
    {
        var disturbance = ledger.Model.Disturbances.MinBy(each => Math.Abs(each.Time - _simulation.Time))!;
        return ledger.Model.Subsystems[index].States.Any(disturbance.Add.ContainsKey);
    }

    /// <summary>The same instant is broadcast again, so that sampled inputs come from the laws now in force.</summary>
    private void AfterRedesign(ImmutableArray<int> measured, Effects effects)
    {
        (_redesign, _hasJustRedesigned) = (null, true);
        effects.Events.Add(new PhaseEntered(Phase.Simulate));
        Apply(ledger.Design.IsCertified ? ledger.Design.Redesigns[^1].Subsystems.Keys : measured, effects);
        Broadcast(effects);
    }

    /// <summary>An input without a law is set to 0, as a redesign may have taken its law away.</summary>
    private void HoldInputs()
    {
        if (!ledger.IsSampled)
        {
            return;
        }

        foreach (var subsystem in ledger.Model.Subsystems)
        {
            var laws = ledger.InstalledOf(subsystem.Index)!.Control;
            var next = 0;
            foreach (var input in subsystem.Inputs)
            {
                var hasLaw = next < laws.Length && laws[next].State == input.Variable;
                _simulation.Hold(input.Variable, hasLaw ? _readings[subsystem.Index].Inputs[next++] : 0);
            }
        }
    }

    private void ShowProgress(Effects effects)
    {
        var options = ledger.Model.Simulation;
        var step = (int)(ProgressSteps * _simulation.Time / options.Duration);
        if (step > _progressShown)
        {
            _progressShown = step;
            var total = (int)Math.Ceiling(options.Duration / options.SamplePeriod);
            effects.Events.Add(new Progressed(Phase.Simulate, (int)Math.Round(total * _simulation.Time / options.Duration), total));
        }
    }
}
