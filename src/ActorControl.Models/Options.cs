using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>How the laws are found, and how they are proved to make a stable network.</summary>
public enum Policy
{
    /// <summary>The paper's design: each row has a negative sum, and no coordinator is needed.</summary>
    Local,

    /// <summary>Rows drop the sum condition, and the coordinator proves the whole matrix Hurwitz.</summary>
    Hurwitz,

    /// <summary>
    /// As <see cref="Hurwitz"/>, and the coordinator steers levels and shapes to lower the total effort.
    /// </summary>
    Negotiated,

    /// <summary>The coordinator finds one Lyapunov function for the whole network. The laws stay local.</summary>
    Joint,

    /// <summary>
    /// Tries the policies that suit the model's size, and keeps the certified design of least effort.
    /// </summary>
    Auto,
}

/// <summary>The <c>design</c> section of a model.</summary>
internal sealed record DesignOptions
{
    public Policy Policy { get; init; } = Policy.Local;

    /// <summary>
    /// Whether <see cref="Policy.Auto"/> takes over if the policy fails, because the model names none.
    /// </summary>
    public bool FallsBack { get; init; }

    /// <summary>Whether the coordinator also checks the matrix under <see cref="Policy.Local"/>.</summary>
    public bool Coordinator { get; init; }

    public int LyapunovDegree { get; init; } = 2;

    public int ControlDegree { get; init; } = 1;

    public int MaxControlDegree { get; init; } = 5;

    public Rational MinDecayRate { get; init; } = Rational.FromDecimal(1, -3);

    public Rational MinLevel { get; init; } = Rational.FromDecimal(1, -3);

    /// <summary>
    /// Whether a design from pair blocks is accepted as it is, although larger blocks might need less effort.
    /// </summary>
    public bool PairBlocks { get; init; }

    /// <summary>The most rounds that a negotiation may take.</summary>
    public int MaxRounds { get; init; } = 200;

    /// <summary>How far an unbounded region is followed, in multiples of each state's natural scale.</summary>
    public double RegionCap { get; init; } = 100;

    /// <summary>The same options with this policy and no other.</summary>
    public DesignOptions Under(Policy policy) =>
        policy == Policy && !FallsBack ? this : this with { Policy = policy, FallsBack = false };
}

/// <summary>Who applies the laws in a simulation.</summary>
internal enum ControlMode
{
    /// <summary>The plant evaluates them at every instant, as the proof assumes.</summary>
    Continuous,

    /// <summary>Subsystems evaluate them at each sample, and the plant holds the inputs.</summary>
    Sampled,
}

/// <summary>The <c>simulation</c> section of a model.</summary>
internal sealed record SimulationOptions
{
    public double Duration { get; init; } = 20;

    public double SamplePeriod { get; init; } = 0.05;

    public ControlMode Control { get; init; } = ControlMode.Continuous;

    /// <summary>Under sampled control, the model time from a sample until its input acts.</summary>
    public double Delay { get; init; }

    /// <summary>Under sampled control, the probability that an input is lost and the previous one is held.</summary>
    public double Loss { get; init; }

    /// <summary>Decides which inputs are lost.</summary>
    public int Seed { get; init; } = 1;
}
