using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// The plant. It steps the equations under the laws that it was sent, and broadcasts the state. Simulated time stands
/// still while any answer is owed, so no delay or loss of messages can change the trajectory. It knows no proofs and no
/// levels.
/// </summary>
internal sealed class PlantRole(RunRequest request) : IRole
{
    /// <summary>
    /// The proof says that no level is crossed between disturbances, so a run has only this many broadcasts to
    /// everyone, which would catch a simulation that contradicts it.
    /// </summary>
    public const int RegularBroadcasts = 16;

    private readonly NetworkModel _model = request.Model;
    private readonly int[] _revisions = new int[request.Model.Subsystems.Length];
    private readonly PendingLaws _laws = new();
    private readonly PendingReplies _replies = new(request.Groups.Length, Address.OfGroup, request.Retries);
    private readonly Dictionary<int, Broadcast> _broadcasts = [];
    private readonly SortedSet<int> _exceeded = [];
    private readonly int _samples =
        (int)Math.Ceiling(request.Model.Simulation.Duration / request.Model.Simulation.SamplePeriod);
    private NetworkSimulation? _closedLoop;
    private Trajectory? _openLoop;
    private Message? _conclusion;
    private int _released;
    private int _serial;
    private Watcher _watcher;
    private bool _isClosedLoopOver;

    /// <summary>The samples from one regular broadcast to the next.</summary>
    private int Stretch => (_samples + RegularBroadcasts - 1) / RegularBroadcasts;

    private bool IsSampled => _model.Simulation.Control == ControlMode.Sampled;

    public void Receive(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Law law:
                _laws.Add(law);
                InstallIfComplete(effects);
                break;
            case Release release when release.Serial > _released:
                Take(release, effects);
                break;
            case Release repeated when repeated.Serial == _released:
                Message status = _laws.Release is null
                    ? new Working(WaitingFor: null)
                    : new LawsWanted(_released, _laws.Missing);
                effects.Send(Address.Leader, _conclusion ?? status);
                break;
            case Advanced:
                AfterAdvance(_closedLoop!, effects);
                break;
            case Readings readings
                when readings.Serial == _serial && sender.Group is { } group && _replies.Accept(group):
                _exceeded.UnionWith(readings.Exceeded);
                GoOnIfAllAnswered(_closedLoop!, effects);
                break;
            case Working working when sender.Group is { } group:
                _replies.Hear(group, working);
                break;
            case Tick when _conclusion is null && _replies.Tick(group => _broadcasts[group], effects) is { } silent:
                Conclude(new GaveUp(_released, silent, PendingReplies.NoAnswer), effects);
                break;
            case OpenLoopRun run:
                _openLoop = run.Trajectory;
                FinishIfBothAreOver(effects);
                break;
        }
    }

    private void Take(Release release, Effects effects)
    {
        if (_released == 0)
        {
            effects.Jobs.Add(new OpenLoopJob(_model));
            _closedLoop = release.Laws.IsEmpty ? null : new NetworkSimulation(_model);
        }

        (_released, _serial, _conclusion, _watcher) = (release.Serial, release.Serial, null, release.Watcher);
        foreach (var law in release.Laws)
        {
            _revisions[law.Subsystem] = law.Revision;
        }

        _laws.Await(release);
        InstallIfComplete(effects);
    }

    private void InstallIfComplete(Effects effects)
    {
        if (_laws.TakeIfComplete() is not { } laws)
        {
            return;
        }

        foreach (var law in laws)
        {
            _closedLoop!.Apply(law.Subsystem, law.Laws);
        }

        effects.Events.Add(new LawsInstalled(laws));
        Advance(effects);
    }

    private void Advance(Effects effects)
    {
        effects.Cause = 0;
        if (_closedLoop is { IsFinished: false })
        {
            effects.Jobs.Add(new AdvanceJob(_closedLoop, Stretch - (_closedLoop.Sample % Stretch)));
            return;
        }

        _isClosedLoopOver = true;
        FinishIfBothAreOver(effects);
    }

    private void AfterAdvance(NetworkSimulation simulation, Effects effects)
    {
        effects.Events.Add(new Progressed(Phase.Simulate, Math.Min(simulation.Sample, _samples), _samples));
        effects.Cause = ++_serial;
        _broadcasts.Clear();
        _exceeded.Clear();
        var isConcerned = Audience(simulation);
        foreach (var (group, members) in request.Groups.Index())
        {
            var concerned = members.Where(isConcerned);
            ImmutableArray<Sample> samples = [.. concerned.Select(member => SampleOf(member, simulation))];
            if (!samples.IsEmpty)
            {
                _replies.Expect(group);
                effects.Send(Address.OfGroup(group), _broadcasts[group] = new Broadcast(_serial, samples));
            }
        }

        GoOnIfAllAnswered(simulation, effects);
    }

    /// <summary>
    /// A disturbance concerns the subsystems that it moves. Under sampled control any level may be exceeded at any
    /// time, through no fault of the design, so there a disturbance concerns all, and nothing else calls for a
    /// redesign.
    /// </summary>
    private Func<int, bool> Audience(NetworkSimulation simulation) => (_watcher, simulation.Disturbance) switch
    {
        (not Watcher.Subsystems, _) => _ => false,
        (_, null) => _ => !IsSampled,
        (_, { } disturbance) => index => IsSampled || _model.Subsystems[index].States.Any(disturbance.Add.ContainsKey),
    };

    private Sample SampleOf(int subsystem, NetworkSimulation simulation) =>
        new(_serial, subsystem, _revisions[subsystem], _model.Subsystems[subsystem].OwnPartOf(simulation.Deviations));

    private void GoOnIfAllAnswered(NetworkSimulation simulation, Effects effects)
    {
        if (!_replies.IsComplete)
        {
            return;
        }

        if (_exceeded.Count == 0 && (_watcher != Watcher.Leader || simulation.Disturbance is null))
        {
            Advance(effects);
        }
        else
        {
            var trigger = new DesignTrigger(_serial, simulation.Time, simulation.Deviations, [.. _exceeded]);
            Conclude(new Halted(trigger), effects);
        }
    }

    private void FinishIfBothAreOver(Effects effects)
    {
        if (_isClosedLoopOver && _openLoop is not null)
        {
            Conclude(new Simulated(_closedLoop?.ToTrajectory(), _openLoop), effects);
        }
    }

    private void Conclude(Message conclusion, Effects effects) =>
        effects.Send(Address.Leader, _conclusion = conclusion);
}
