using ActorControl.Certificates;

namespace ActorControl.Control.Lyapunov;

/// <summary>What was raised, capped or left out in the search for a region.</summary>
internal abstract record RegionNote : Note
{
    /// <summary>The region was followed in these states only to this multiple of their natural scale.</summary>
    internal sealed record Capped(ValueList<string> States, double Multiple) : RegionNote;

    /// <summary>There is no region, and the function is the cost of a linear regulator.</summary>
    internal sealed record RegulatorCost : RegionNote;

    internal sealed record MultiplierRaised(int Degree) : RegionNote;

    /// <summary>The degree that was asked for proves no more than this lower one.</summary>
    internal sealed record NoGain(int Degree, int Asked) : RegionNote;

    /// <summary>The search gave up short of the degree that was asked for, as the last ones gained nothing.</summary>
    internal sealed record Stalled(int Degree, int HighestTried) : RegionNote;

    /// <summary>A higher degree is past the limits on size, as the solver states them.</summary>
    internal sealed record HigherDegreeTooLarge(int Degree, string Excess) : RegionNote;
}
