using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>A set of entries that answer the same offers, and the ways in which it can enter the result.</summary>
internal sealed class CandidateDesign
{
    private readonly DesignTrigger _trigger;

    /// <param name="state">The run so far.</param>
    /// <param name="trigger">What called for the design.</param>
    /// <param name="changed">The new entries, by ascending subsystem.</param>
    public CandidateDesign(RunState state, DesignTrigger trigger, ImmutableArray<Proposal> changed)
    {
        (Model, Before, _trigger, Changed) = (state.Model, state.Design, trigger, changed);
        var all = (IsFirst ? changed : state.Accepted).ToBuilder();
        foreach (var entry in changed)
        {
            all[entry.Subsystem] = entry;
        }

        All = all.DrainToImmutable();
    }

    public NetworkModel Model { get; }

    /// <summary>The design so far, which is empty at time 0.</summary>
    public NetworkDesign Before { get; }

    public ImmutableArray<Proposal> Changed { get; }

    /// <summary>The entry that would be in force, by subsystem.</summary>
    public ImmutableArray<Proposal> All { get; }

    public bool IsFirst => Before.Subsystems.IsEmpty;

    public bool IsFeasible => Changed.All(entry => entry.Design.Failure is null);

    public NetworkDesign Certified(DecayProof decay) => With(decay) with { IsCertified = true };

    /// <summary>At time 0 the failed entries' own reasons say it all.</summary>
    public NetworkDesign Infeasible()
    {
        var failed = Changed.Where(entry => entry.Design.Failure is not null);
        var names = failed.Select(entry => Model.SubsystemNames[entry.Subsystem]);
        return Failed(IsFirst ? null : new NetworkFailure.Infeasible(new([.. names])));
    }

    public NetworkDesign Rejected() => Failed(new NetworkFailure.NotHurwitz());

    public NetworkDesign Refuted(ImmutableArray<Refutation> refutations) =>
        Failed(new NetworkFailure.Refuted(refutations[0].Message));

    public NetworkDesign With(DecayProof? decay) => IsFirst
        ? Before with
        {
            Subsystems = ImmutableArray.CreateRange(All, entry => entry.Design),
            TotalEffort = All.Sum(entry => entry.Design.Effort),
            Decay = decay,
        }
        : Before with { Redesigns = Before.Redesigns.Add(AsRedesign(decay)) };

    public Redesign AsRedesign(DecayProof? decay) => new(_trigger.Time)
    {
        State = Changed.SelectMany(entry => Model.Subsystems[entry.Subsystem].States).Distinct()
            .ToImmutableSortedDictionary(state => state, state => _trigger.Deviations[state]),
        Subsystems = Changed.ToImmutableSortedDictionary(entry => entry.Subsystem, entry => entry.Design),
        Decay = decay,
    };

    private NetworkDesign Failed(NetworkFailure? failure) => With(decay: null) with
    {
        IsCertified = false,
        Failure = IsFirst || failure is null ? failure : failure with { RedesignTime = _trigger.Time },
    };
}
