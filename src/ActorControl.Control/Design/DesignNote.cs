using ActorControl.Certificates;

namespace ActorControl.Control.Design;

/// <summary>Where a local design departed from the settings.</summary>
internal abstract record DesignNote : Note
{
    /// <summary>It took a law of this degree to meet a limit.</summary>
    internal sealed record ControlDegreeRaised(int Degree) : DesignNote;

    internal sealed record MultipliersRaised(int ExtraDegree) : DesignNote;

    /// <summary>See <see cref="Attempt.Lean"/>.</summary>
    internal sealed record LinearNeighboursUnbounded : DesignNote;

    /// <summary>See <see cref="Blocks.Whole"/>.</summary>
    internal sealed record BlocksEnlarged : DesignNote;
}
