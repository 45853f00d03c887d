using System.Globalization;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>What calls for a design.</summary>
/// <param name="Time">The simulated time.</param>
/// <param name="Deviations">The state of the network.</param>
/// <param name="Measured">The subsystems that need a new level, in ascending order.</param>
internal sealed record Occasion(double Time, ImmutableArray<double> Deviations, ImmutableArray<int> Measured);

/// <summary>A consistent set of entries, and the ways in which it can enter the result.</summary>
/// <param name="Model">The model.</param>
/// <param name="Before">The design so far, which is empty at time 0.</param>
/// <param name="Occasion">What called for it.</param>
/// <param name="Entries">The new entries, by subsystem.</param>
internal sealed record Candidate(
    NetworkModel Model,
    NetworkDesign Before,
    Occasion Occasion,
    ImmutableSortedDictionary<int, SubsystemDesign> Entries)
{
    private const int NamesShown = 5;

    public bool IsFeasible => Entries.Values.All(entry => entry.Reason is null);

    private bool IsFirst => Before.Subsystems.IsEmpty;

    public CheckDesignJob Check(DecayProof decay) =>
        IsFirst ? new(Model, With(decay), Next: null) : new(Model, Before, AsRedesign(decay));

    public NetworkDesign Certified(DecayProof decay) => With(decay) with { IsCertified = true };

    /// <summary>At time 0 the failed entries' own reasons say it all.</summary>
    public NetworkDesign Infeasible()
    {
        var failed = Entries.Where(pair => pair.Value.Reason is not null).Select(pair => Model.SubsystemNames[pair.Key]).ToArray();
        var others = failed.Length > NamesShown ? $" and {failed.Length - NamesShown} more" : "";
        return Failed(IsFirst ? null : $"No design was found for {string.Join(", ", failed.Take(NamesShown))}{others}.");
    }

    public NetworkDesign Rejected() => Failed(
        "The comparison matrix was not proved Hurwitz at the rate design.min-decay-rate, so no law was released. Try a lower rate.");

    public NetworkDesign Refuted(ImmutableArray<Refutation> refutations)
    {
        var entries = Entries.ToBuilder();
        foreach (var refutation in refutations)
        {
            if (refutation.Subsystem is { } index && entries.TryGetValue(index, out var entry) && entry.Reason is null)
            {
                entries[index] = new SubsystemDesign(entry.Lyapunov, entry.Level)
                {
                    Reason = $"The exact check refuted its design: {refutation.Message}",
                    Notes = entry.Notes,
                };
            }
        }

        return (this with { Entries = entries.ToImmutable() })
            .Failed($"The exact check refuted the design: {refutations[0].Message}");
    }

    private NetworkDesign Failed(string? reason) => With(decay: null) with
    {
        IsCertified = false,
        Reason = IsFirst
            ? reason
            : string.Create(
                CultureInfo.InvariantCulture, $"The redesign at t = {Occasion.Time} failed, and the old laws ran on. {reason}"),
    };

    private NetworkDesign With(DecayProof? decay) => IsFirst
        ? Before with { Subsystems = [.. Entries.Values], TotalEffort = Entries.Values.Sum(entry => entry.Effort), Decay = decay }
        : Before with { Redesigns = Before.Redesigns.Add(AsRedesign(decay)) };

    private Redesign AsRedesign(DecayProof? decay) => new(Occasion.Time)
    {
        State = Entries.Keys.SelectMany(index => Model.Subsystems[index].States).Distinct()
            .ToImmutableSortedDictionary(state => state, state => Occasion.Deviations[state]),
        Subsystems = Entries,
        Decay = decay,
    };
}
