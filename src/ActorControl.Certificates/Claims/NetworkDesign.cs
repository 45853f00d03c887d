using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Certificates;

/// <summary>The changes that a disturbance made to a design.</summary>
public sealed record Redesign
{
    internal Redesign(double time) => Time = time;

    /// <summary>The simulated time at which the new laws took effect.</summary>
    public double Time { get; }

    /// <summary>The changed subsystems' simulated deviations from the equilibrium, by state.</summary>
    public ImmutableSortedDictionary<int, double> State { get; internal init; } =
        ImmutableSortedDictionary<int, double>.Empty;

    /// <summary>
    /// The entries that changed, by subsystem. If one has a reason, the redesign failed and the old laws ran on.
    /// </summary>
    public ImmutableSortedDictionary<int, SubsystemDesign> Subsystems { get; internal init; } =
        ImmutableSortedDictionary<int, SubsystemDesign>.Empty;

    /// <summary>Under <see cref="Policy.Joint"/>, the new function of the whole network, unless it failed.</summary>
    public JointFunction? Joint { get; internal init; }

    /// <summary>The decay rate of the changed matrix, or null if the redesign failed.</summary>
    internal DecayProof? Decay { get; init; }
}

/// <summary>The laws of a whole network and all that is claimed of them: the content of <c>result.json</c>.</summary>
public sealed record NetworkDesign
{
    internal NetworkDesign()
    {
    }

    /// <summary>Whether every claim, redesigns included, passed the exact check.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>Why the design is not certified, when the cause lies in no single subsystem.</summary>
    public string? Reason => Failure.TextOf(Failure);

    /// <summary>The policy that made the design. Under <see cref="Policy.Auto"/> it is the winner.</summary>
    public Policy Policy { get; internal init; }

    /// <summary>The point from which deviations are measured, by state.</summary>
    public ImmutableArray<double> Equilibrium { get; internal init; } = [];

    /// <summary>
    /// The value of each of the model's named inputs at the equilibrium. Their laws are added to these.
    /// </summary>
    public ImmutableArray<double> Offsets { get; internal init; } = [];

    /// <summary>
    /// The share of its level that each V is proved to fall to: 0, or at most 1e-12 where no double is the true
    /// equilibrium.
    /// </summary>
    public double Floor { get; internal init; }

    /// <summary>The design at time 0, by subsystem.</summary>
    public ImmutableArray<SubsystemDesign> Subsystems { get; internal init; } = [];

    /// <summary>
    /// Under <see cref="Policy.Joint"/>, the function of the whole network at time 0, if one was found. The subsystems
    /// then have no function, level or row of their own.
    /// </summary>
    public JointFunction? Joint { get; internal init; }

    /// <summary>The later changes, in order of time.</summary>
    public ImmutableArray<Redesign> Redesigns { get; internal init; } = [];

    /// <summary>The sum of all control bounds at time 0.</summary>
    public double TotalEffort { get; internal init; }

    /// <summary>
    /// Every eigenvalue of the matrix at time 0 has real part at most minus this, or the joint function falls at least
    /// this fast; 0 if there is no design.
    /// </summary>
    public double DecayRate => Decay?.Rate ?? 0;

    /// <summary>The value behind <see cref="Reason"/>.</summary>
    internal Failure? Failure { get; init; }

    internal DecayProof? Decay { get; init; }

    /// <summary>Whether it was read from format 1, whose claims are about equations without their residuals.</summary>
    internal bool DropsResiduals { get; init; }

    /// <summary>Every reason that it gives for not being certified, in sentences, the earliest first.</summary>
    internal IEnumerable<string> Reasons(NetworkModel model, Func<Failure?, string?> word)
    {
        var atStart =
            from entry in Subsystems.Index()
            let failure = entry.Item.Failure
            where failure is not null
            select $"{model.SubsystemNames[entry.Index]}: {word(failure)}";
        var later =
            from redesign in Redesigns
            from entry in redesign.Subsystems
            let failure = entry.Value.Failure
            where failure is not null
            let time = Phrases.Number(redesign.Time)
            select $"{model.SubsystemNames[entry.Key]}, at t = {time}: {word(failure)}";
        return atStart.Concat(later).Concat(Failure is null ? [] : [word(Failure)!]).Select(Phrases.Sentence);
    }

    /// <summary>Whether the subsystem has laws at time 0, even if they are none.</summary>
    internal bool HasDesign(int subsystem) => Joint is not null || !Subsystems[subsystem].Row.IsEmpty;

    /// <summary>The design of a model before any subsystem has one.</summary>
    internal static NetworkDesign Empty(NetworkModel model) => new()
    {
        Policy = model.Design.Policy,
        Equilibrium = model.Equilibrium,
        Offsets = model.Offsets,
        Floor = Rounding.FloorOf(model),
    };
}
