using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>The leader's memory: the result so far, and what each subsystem must be told after a restart.</summary>
internal sealed class RunState(RunRequest request)
{
    private readonly LevelBasis?[] _bases = new LevelBasis?[request.Model.Subsystems.Length];
    private readonly RunSettings _settings = new(request.Model.Design, request.Goal == RunGoal.Simulate);
    private int _serial;

    public RunRequest Request => request;

    /// <summary>The model with the one policy that is being tried, or has won.</summary>
    public NetworkModel Model { get; set; } = request.Model;

    /// <summary>Whether that policy has a coordinator.</summary>
    public bool IsCoordinated => Model.Design.MayNeedCoordinator();

    public IEnumerable<int> Everyone => Enumerable.Range(0, _bases.Length);

    public NetworkRegions Regions { get; set; } = request.Regions ?? new(request.Model, []);

    /// <summary>By subsystem, the function that the design uses in place of its region's; empty if none does.</summary>
    public ImmutableArray<Polynomial<double>> Fitted { get; set; } = [];

    /// <summary>While a design is only a rival of an earlier one: the effort from which it would not be kept.</summary>
    public double? EffortToBeat { get; set; }

    public NetworkDesign Design { get; set; } = NetworkDesign.Empty(request.Model);

    /// <summary>The entry in force, by subsystem; empty before the first design is accepted.</summary>
    public ImmutableArray<Proposal> Accepted { get; set; } = [];

    public ImmutableArray<double> EffortByRound { get; set; } = [];

    public ImmutableArray<PolicyAttempt> Attempts { get; set; } = [];

    public RunResult Result =>
        new(request.Model, Regions, Design) { EffortByRound = EffortByRound, Attempts = Attempts };

    public bool IsOver { get; private set; }

    /// <summary>A serial above all that were used so far, and above the given one of the plant's.</summary>
    public int NextSerial(int after = 0) => _serial = Math.Max(_serial, after) + 1;

    public PendingReplies NewPendingReplies() => new(_bases.Length, Address.Of, request.Retries);

    public Briefing BriefingOf(int subsystem) => new(Model.Subsystems[subsystem], _settings, _bases[subsystem]);

    public int RevisionOf(int subsystem) => _bases[subsystem]?.Revision ?? 0;

    /// <summary>
    /// The basis of a level that is measured at the trigger. After a broadcast, the subsystem has it already.
    /// </summary>
    public LevelBasis Measured(int subsystem, DesignTrigger trigger) => BasisOf(subsystem, trigger.Serial) with
    {
        Deviations = Model.Subsystems[subsystem].OwnPartOf(trigger.Deviations),
    };

    public LevelBasis BasisOf(int subsystem, int revision)
    {
        var function = Fitted.IsEmpty ? Regions.Subsystems[subsystem].Lyapunov : Fitted[subsystem];
        return new(revision, Model.Design.Policy, function, Deviations: []);
    }

    /// <summary>The phase that designs for the trigger under the present policy.</summary>
    public IPhase NewDesignPhase(DesignTrigger trigger, Action<ImmutableArray<Proposal>, Effects> done) =>
        Model.Design.Policy == Policy.Joint
            ? new JointPhase(this, trigger, done)
            : new DesignPhase(this, trigger, done);

    public void Remember(int subsystem, LevelBasis basis) => _bases[subsystem] = basis;

    public void Tell(int subsystem, LevelBasis basis, Effects effects)
    {
        // With stored regions there was no search, so this is the first that the subsystem hears.
        var isFirstWord = request.Regions is not null && _bases[subsystem] is null;
        Remember(subsystem, basis);
        effects.Send(Address.Of(subsystem), isFirstWord ? BriefingOf(subsystem) : new Update(basis));
    }

    public void End(RunEvent ending, Effects effects)
    {
        IsOver = true;
        effects.Events.Add(ending);
    }

    public void GiveUpOn(Address peer, string cause, Effects effects, Crashed? crash = null)
    {
        var who = peer.Subsystem is { } index ? $"subsystem {Model.SubsystemNames[index]}"
            : peer.Group is { } group ? $"the group of subsystem {Model.SubsystemNames[request.Groups[group][0]]}"
            : $"the {peer}";
        End(new RunFailed($"The run gave up on {who}: {cause}.", crash), effects);
    }

    public void GiveUp(GaveUp news, Effects effects)
    {
        if (news.Culprit is { } culprit)
        {
            GiveUpOn(culprit, news.Reason, effects);
        }
        else
        {
            End(new RunFailed($"{news.Reason.TrimEnd('.')}."), effects);
        }
    }

    /// <summary>
    /// Handles ticks and signs of life for a phase that waits. The peer is the sender's number among those awaited.
    /// </summary>
    public void Chase(
        PendingReplies replies, int? peer, Message message, Func<int, Message> reminderFor, Effects effects)
    {
        if (message is Working working && peer is not null)
        {
            replies.Hear(peer.Value, working);
        }
        else if (message is Tick && replies.Tick(reminderFor, effects) is { } silent)
        {
            GiveUpOn(silent, PendingReplies.NoAnswer, effects);
        }
    }
}
