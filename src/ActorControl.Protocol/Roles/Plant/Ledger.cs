using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>The durable state of a run: its results so far, and what each subsystem must be told after a restart.</summary>
internal sealed class Ledger(RunRequest request)
{
    private readonly Standing?[] _standings = new Standing?[request.Model.Subsystems.Length];
    private readonly SubsystemDesign?[] _installed = new SubsystemDesign?[request.Model.Subsystems.Length];

    public RunRequest Request => request;

    public NetworkModel Model => request.Model;

    public IEnumerable<int> Everyone => Enumerable.Range(0, _standings.Length);

    public NetworkRegions Regions { get; set; } = request.Regions ?? new(request.Model, []);

    public NetworkDesign Design { get; set; } = NetworkDesign.Empty(request.Model);

    public ImmutableArray<double> EffortByRound { get; set; } = [];

    public long Solves { get; set; }

    public bool IsOver { get; private set; }

    public bool IsSampled => Model.Simulation.Control == ControlMode.Sampled;

    public RollCall NewRollCall() => new(_standings.Length, request.Retries);

    public Briefing BriefingOf(int subsystem) => new(Model.Subsystems[subsystem], Model.Design, _standings[subsystem]);

    public int RevisionOf(int subsystem) => _standings[subsystem]?.Revision ?? 0;

    public SubsystemDesign? InstalledOf(int subsystem) => _installed[subsystem];

    public ImmutableArray<double> OwnPart(int subsystem, ImmutableArray<double> deviations) =>
        ImmutableArray.CreateRange(Model.Subsystems[subsystem].States, static (state, all) => all[state], deviations);

    /// <summary>Tells a subsystem to set a new level for its region's function, from the given state of the network.</summary>
    public void Measure(int subsystem, ImmutableArray<double> deviations, Effects effects)
    {
        var function = Regions.Subsystems[subsystem].Lyapunov;
        var own = OwnPart(subsystem, deviations);
        Tell(subsystem, new Standing(RevisionOf(subsystem) + 1, function, Level: null, own, Laws: []), effects);
    }

    /// <summary>Tells a subsystem to watch its installed level.</summary>
    public void Hold(int subsystem, Effects effects)
    {
        var entry = _installed[subsystem]!;
        var laws = IsSampled ? entry.Control : [];
        Tell(subsystem, new Standing(RevisionOf(subsystem) + 1, entry.Lyapunov, entry.Level, Deviations: [], laws), effects);
    }

    public void Install(int epoch, ImmutableSortedDictionary<int, SubsystemDesign> entries, Effects effects)
    {
        foreach (var (subsystem, entry) in entries)
        {
            _installed[subsystem] = entry;
        }

        effects.Events.Add(new LawsInstalled(epoch, entries));
    }

    public void End(RunEvent ending, Effects effects)
    {
        IsOver = true;
        effects.Events.Add(ending);
    }

    public void GiveUpOn(Address peer, string cause, Effects effects)
    {
        var who = peer.Subsystem is { } index ? $"subsystem {Model.SubsystemNames[index]}" : "the coordinator";
        End(new RunFailed($"The run gave up on {who}: {cause}."), effects);
    }

    /// <summary>Handles ticks and signs of life for a stage that waits for subsystems.</summary>
    public void Chase(RollCall rollCall, Address sender, Message message, Func<int, Message> questionFor, Effects effects)
    {
        if (message is Working working && sender.Subsystem is { } index)
        {
            rollCall.Hear(index, working);
        }
        else if (message is Tick && rollCall.Tick(peer => effects.Send(Address.Of(peer), questionFor(peer))) is { } silent)
        {
            GiveUpOn(Address.Of(silent), RollCall.NoAnswer, effects);
        }
    }

    private void Tell(int subsystem, Standing standing, Effects effects)
    {
        // With stored regions there was no search, so this is the first that the subsystem hears.
        var isFirstWord = request.Regions is not null && _standings[subsystem] is null;
        _standings[subsystem] = standing;
        effects.Send(Address.Of(subsystem), isFirstWord ? BriefingOf(subsystem) : new Update(standing));
    }
}
