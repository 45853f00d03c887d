using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>One entry a_ij of the comparison matrix.</summary>
/// <param name="Subsystem">The column j.</param>
/// <param name="Value">The entry.</param>
public readonly record struct RowEntry(int Subsystem, double Value);

/// <summary>A feedback law.</summary>
/// <param name="State">
/// The state to whose equation it is added or, for a named input, that input's variable number.
/// <see cref="Models.NetworkModel.NameOf"/> gives the name of either.
/// </param>
/// <param name="Law">
/// What is added to the input's offset, in the subsystem's own deviations from the equilibrium.
/// </param>
/// <param name="Bound">A proven bound on the law's magnitude.</param>
public sealed record ControlLaw(int State, Polynomial<double> Law, double Bound);

/// <summary>The values between which a state is proved to stay, in the model's own coordinates.</summary>
/// <param name="State">The state.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public sealed record StateRange(int State, double Low, double High)
{
    /// <summary>The range that a reach gives, rounded outwards.</summary>
    internal static StateRange Around(int state, double equilibrium, double reach)
    {
        var (centre, radius) = (Rational.FromDouble(equilibrium), Rational.FromDouble(reach));
        return new(state, (centre - radius).RoundDown(), (centre + radius).RoundUp());
    }
}

/// <summary>One subsystem's part of a design: dV_i/dt ≤ Σ_j a_ij·V_j while every V_j is within its level.</summary>
public sealed record SubsystemDesign
{
    private readonly byte[]? _packedProof;

    internal SubsystemDesign(Polynomial<double> lyapunov, double level) => (Lyapunov, Level) = (lyapunov, level);

    /// <summary>V_i, in deviations from the equilibrium.</summary>
    public Polynomial<double> Lyapunov { get; internal init; }

    /// <summary>The value that V_i never exceeds.</summary>
    public double Level { get; internal init; }

    /// <summary>Its row of the comparison matrix, by ascending column; empty if there is no design.</summary>
    public ImmutableArray<RowEntry> Row { get; internal init; } = [];

    /// <summary>Its laws, by ascending state; empty where no control is needed.</summary>
    public ImmutableArray<ControlLaw> Control { get; internal init; } = [];

    /// <summary>
    /// The range of each of its states. Empty for a polynomial model with no named input, set-point or state-limit.
    /// </summary>
    public ImmutableArray<StateRange> Ranges { get; internal init; } = [];

    /// <summary>Why no design was found and what to try, or null if there is one.</summary>
    public string? Reason => Failure.TextOf(Failure);

    /// <summary>What had to be raised to find the design, and other remarks.</summary>
    public ImmutableArray<string> Notes => ImmutableArray.CreateRange(Remarks, Note.TextOf);

    /// <summary>The sum of its control bounds.</summary>
    public double Effort => Control.Sum(law => law.Bound);

    /// <summary>An entry with no function, level or row.</summary>
    internal static SubsystemDesign OfJointDesign => new(Polynomial<double>.Zero, level: 0);

    /// <summary>The value behind <see cref="Reason"/>.</summary>
    internal Failure? Failure { get; init; }

    /// <summary>The values behind <see cref="Notes"/>.</summary>
    internal ImmutableArray<Note> Remarks { get; init; } = [];

    internal bool HasProof => _packedProof is not null;

    /// <summary>Kept packed, as proofs are most of a large network's memory. Each read unpacks it anew.</summary>
    internal DesignProof? Proof
    {
        get => _packedProof is null ? null : ProofUnpacker.Design(_packedProof);
        init => _packedProof = value is null ? null : ProofPacker.Pack(value);
    }
}
