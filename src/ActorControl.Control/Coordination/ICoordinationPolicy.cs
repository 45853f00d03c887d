using ActorControl.Certificates;

namespace ActorControl.Control.Coordination;

/// <summary>What the coordinator asks of one subsystem in one round.</summary>
/// <param name="Coordinates">
/// The first is the headroom h ≥ 0: the level is e^h times the least that the state allows. The others deform a
/// quadratic function at constant volume, each by about its own size. Missing coordinates are 0, and all zeros change
/// nothing.
/// </param>
public sealed record Steering(ImmutableArray<double> Coordinates)
{
    /// <summary>The least level and the original shape.</summary>
    public static Steering None { get; } = new([]);

    /// <summary>The coordinate with the given position; 0 if it is missing.</summary>
    public double this[int coordinate] => coordinate < Coordinates.Length ? Coordinates[coordinate] : 0;

    /// <summary>Whether the two ask for the same.</summary>
    public bool Equals(Steering? other) =>
        other is not null
        && Enumerable.Range(0, Math.Max(Coordinates.Length, other.Coordinates.Length))
            .All(k => this[k].Equals(other[k]));

    /// <inheritdoc/>
    public override int GetHashCode() => Coordinates.Where(value => value != 0).Aggregate(0, HashCode.Combine);
}

/// <summary>How one subsystem's cost responds to the steering of a subsystem in its neighbourhood.</summary>
/// <param name="Subsystem">The steered subsystem: the reporting one, or a neighbour.</param>
/// <param name="Gradient">The derivative by each of its steering coordinates.</param>
public sealed record Sensitivity(int Subsystem, ImmutableArray<double> Gradient);

/// <summary>All that the coordinator learns of a subsystem in a round. It never sees equations.</summary>
public sealed record SubsystemReport
{
    internal SubsystemReport()
    {
    }

    /// <summary>Whether the subsystem found a design.</summary>
    public bool IsFeasible { get; internal init; }

    /// <summary>
    /// Whether its level had to be set anew: true for all at time 0, and later for the disturbed ones.
    /// </summary>
    public bool IsDisturbed { get; internal init; }

    /// <summary>Its level.</summary>
    public double Level { get; internal init; }

    /// <summary>Its row of the comparison matrix; empty without a design.</summary>
    public ImmutableArray<RowEntry> Row { get; internal init; } = [];

    /// <summary>The sum of its control bounds.</summary>
    public double Effort { get; internal init; }

    /// <summary>
    /// Without a design, how much decay it lacks, relative to its own rates; infinite if unknown. Otherwise 0.
    /// </summary>
    public double Shortfall { get; internal init; }

    /// <summary>The number of its steering coordinates: 1 if it keeps its shape.</summary>
    public int Freedoms { get; internal init; }

    /// <summary>The derivatives of <see cref="Effort"/> or, without a design, of <see cref="Shortfall"/>.</summary>
    public ImmutableArray<Sensitivity> Sensitivities { get; internal init; } = [];

    /// <summary>What is known of a subsystem that keeps its installed entry, and has not solved again.</summary>
    internal static SubsystemReport Of(SubsystemDesign entry) =>
        new() { IsFeasible = true, Level = entry.Level, Row = entry.Row, Effort = entry.Effort, Freedoms = 1 };
}

/// <summary>
/// A strategy for the negotiated policy. It only proposes: the coordinator keeps the cheapest round in which every
/// subsystem had a design, and the exact check has the last word, so no strategy can cause a false certificate.
/// </summary>
public interface ICoordinationPolicy
{
    /// <summary>Starts a negotiation of at most <paramref name="maxRounds"/> rounds after the first.</summary>
    INegotiation Begin(int maxRounds);
}

/// <summary>One negotiation. It must be deterministic, because a restarted coordinator replays it.</summary>
public interface INegotiation
{
    /// <summary>The steering of every subsystem for the next round, or null to stop.</summary>
    /// <param name="reports">The last round's reports, by subsystem. In the first round nobody was steered.</param>
    IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports);
}
