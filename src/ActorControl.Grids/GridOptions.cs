namespace ActorControl.Grids;

/// <summary>Which equations hold after the fault.</summary>
internal enum GridModel
{
    /// <summary>Machines behind X'd, and the network reduced to their internal nodes.</summary>
    Classical,

    /// <summary>Bergen and Hill's: every bus keeps an angle, at a constant voltage.</summary>
    NetworkPreserving,
}

/// <summary>What a study takes besides its files.</summary>
internal sealed record GridOptions
{
    public GridModel Model { get; init; }

    /// <summary>Each machine's damping over its inertia, per second.</summary>
    public double Damping { get; init; } = 1;

    /// <summary>In hertz, in place of the case's own.</summary>
    public double? Frequency { get; init; }

    /// <summary>The number of the faulted bus, if only one is studied.</summary>
    public int? Fault { get; init; }

    public Trip? Trip { get; init; }

    public string ModelName => Model == GridModel.Classical ? "classical" : "network-preserving";
}
