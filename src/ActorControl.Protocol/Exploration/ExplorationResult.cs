namespace ActorControl.Protocol.Exploration;

/// <summary>The promises that the explorer checks.</summary>
public enum ViolationKind
{
    /// <summary>
    /// Laws were accepted that were not solved for the current functions and levels, or were not released.
    /// </summary>
    Safety,

    /// <summary>The run failed, or did not finish after the faults had stopped.</summary>
    Progress,

    /// <summary>The result is not that of the production protocol without faults.</summary>
    Divergence,
}

/// <summary>A broken promise, with the smallest schedule found that breaks it.</summary>
public sealed record Violation
{
    internal Violation(ViolationKind kind, string description) => (Kind, Description) = (kind, description);

    /// <summary>Which promise was broken.</summary>
    public ViolationKind Kind { get; }

    /// <summary>What went wrong, in a sentence.</summary>
    public string Description { get; }

    /// <summary>
    /// The number of the schedule that found it, from 1; 0 if the run without faults or a replay did.
    /// </summary>
    public int Schedule { get; internal init; }

    /// <summary>
    /// In how many places the shrunk schedule departs from faultless delivery in the order of sending.
    /// </summary>
    public int Deviations { get; internal init; }

    /// <summary>In how many places the schedule did so as it was found.</summary>
    public int DeviationsBeforeShrinking { get; internal init; }

    /// <summary>The messages that lead to it, one a line. Long uneventful stretches are summed up.</summary>
    public ImmutableArray<string> Story { get; internal init; } = [];

    /// <summary>The shrunk schedule as the text of a JSON file, for <see cref="Explorer.Replay"/>.</summary>
    public string Trace { get; internal init; } = "";
}

/// <summary>What an exploration tried and found.</summary>
public sealed record ExplorationResult
{
    internal ExplorationResult()
    {
    }

    /// <summary>The schedules tried, up to and including the first that broke a promise.</summary>
    public int Schedules { get; internal init; }

    /// <summary>The protocol steps taken in them.</summary>
    public long Steps { get; internal init; }

    /// <summary>The different local problems that came up, each of which was solved once.</summary>
    public int DistinctSolves { get; internal init; }

    /// <summary>How many faults of each kind were injected.</summary>
    public ImmutableSortedDictionary<string, long> Faults { get; internal init; } =
        ImmutableSortedDictionary<string, long>.Empty;

    /// <summary>The first broken promise, or null if every schedule passed.</summary>
    public Violation? Violation { get; internal init; }
}
