using ActorControl.Models;

namespace ActorControl;

/// <summary>What a comparison covers.</summary>
public sealed record CompareOptions
{
    /// <summary>The policies, in the order in which they are listed.</summary>
    public ImmutableArray<Policy> Policies { get; init; } = [.. Enum.GetValues<Policy>()];

    /// <summary>The models to run in place of the single one, or null.</summary>
    public Sweep? Sweep { get; init; }

    /// <summary>
    /// Whether to search, for each policy, for the largest multiple of the model's disturbance that it certifies.
    /// </summary>
    public bool FindLargestDisturbance { get; init; }
}
