namespace ActorControl.Control.Simulation;

/// <summary>The moment at which a trajectory left every bound.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="State">The state that had grown most.</param>
public sealed record Escape(double Time, int State);

/// <summary>A simulated run of the network.</summary>
public sealed record Trajectory
{
    internal Trajectory()
    {
    }

    /// <summary>The sample times. After an escape, the last is the time of the escape.</summary>
    public ImmutableArray<double> Times { get; internal init; } = [];

    /// <summary>At each sample, the deviations from the equilibrium by state, after any disturbance at that time.</summary>
    public ImmutableArray<ImmutableArray<double>> Deviations { get; internal init; } = [];

    /// <summary>At each sample, the input applied to each of <see cref="InputStates"/>.</summary>
    public ImmutableArray<ImmutableArray<double>> Inputs { get; internal init; } = [];

    /// <summary>The controlled states in ascending order; empty for a run without control.</summary>
    public ImmutableArray<int> InputStates { get; internal init; } = [];

    /// <summary>The escape that ended the run early, if there was one.</summary>
    public Escape? Escape { get; internal init; }
}
