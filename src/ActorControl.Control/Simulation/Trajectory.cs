namespace ActorControl.Control.Simulation;

/// <summary>The moment at which a trajectory left every bound, or the domain of its equations.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="State">The state that had grown most, or whose equation had no value.</param>
public sealed record Escape(double Time, int State)
{
    /// <summary>Whether it reached a pole, or the edge of a function's domain.</summary>
    public bool LeftDomain { get; internal init; }
}

/// <summary>A simulated run of the network.</summary>
public sealed record Trajectory
{
    internal Trajectory()
    {
    }

    /// <summary>The sample times. After an escape, the last is the time of the escape.</summary>
    public ImmutableArray<double> Times { get; internal init; } = [];

    /// <summary>
    /// At each sample, the deviations from the equilibrium by state, after any disturbance at that time.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> Deviations { get; internal init; } = [];

    /// <summary>
    /// At each sample, the feedback applied to each of <see cref="InputStates"/>, without any offset.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> Inputs { get; internal init; } = [];

    /// <summary>
    /// The controlled states and the named inputs, by ascending variable number; empty for a run without control.
    /// </summary>
    public ImmutableArray<int> InputStates { get; internal init; } = [];

    /// <summary>The escape that ended the run early, if there was one.</summary>
    public Escape? Escape { get; internal init; }

    /// <summary>
    /// Whether it ends early because the equations move far too fast to be followed for the whole duration.
    /// </summary>
    public bool IsCutShort { get; internal init; }

    /// <summary>The states in the model's own coordinates, at the samples since a population came near 0.</summary>
    internal ImmutableArray<ImmutableArray<double>> Values { get; init; } = [];

    /// <summary>A state in the model's own coordinates, with the digits near 0 that its deviation lacks.</summary>
    internal double ValueAt(int sample, int state, ImmutableArray<double> equilibrium) =>
        Values.IsEmpty || Values[sample].IsEmpty
            ? equilibrium[state] + Deviations[sample][state]
            : Values[sample][state];
}
