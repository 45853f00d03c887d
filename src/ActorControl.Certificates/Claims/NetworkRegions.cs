using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>A Lyapunov function of an isolated subsystem, whose set V ≤ 1 converges to the equilibrium.</summary>
public sealed record Region
{
    private readonly byte[]? _packedProof;

    internal Region(Polynomial<double> lyapunov) => Lyapunov = lyapunov;

    /// <summary>V, in deviations from the equilibrium. A design can use it even where there is no region.</summary>
    public Polynomial<double> Lyapunov { get; internal init; }

    /// <summary>Whether convergence is proved from the whole space.</summary>
    public bool IsGlobal { get; internal init; }

    /// <summary>Why no region was proved and what to try, or null if there is one.</summary>
    public string? Reason => Failure.TextOf(Failure);

    /// <summary>What was raised or capped in the search.</summary>
    public ImmutableArray<string> Notes => ImmutableArray.CreateRange(Remarks, Note.TextOf);

    /// <summary>The functions of lower degree that the search passed through, for the report to overlay.</summary>
    internal ImmutableArray<Polynomial<double>> LowerDegrees { get; init; } = [];

    /// <summary>The value behind <see cref="Reason"/>.</summary>
    internal Failure? Failure { get; init; }

    /// <summary>The values behind <see cref="Notes"/>.</summary>
    internal ImmutableArray<Note> Remarks { get; init; } = [];

    internal bool HasProof => _packedProof is not null;

    /// <summary>Kept packed, as proofs are most of a large network's memory. Each read unpacks it anew.</summary>
    internal RegionProof? Proof
    {
        get => _packedProof is null ? null : ProofUnpacker.Region(_packedProof);
        init => _packedProof = value is null ? null : ProofPacker.Pack(value);
    }
}

/// <summary>The one-time step's result: the content of <c>lyapunov.json</c>.</summary>
public sealed record NetworkRegions
{
    internal NetworkRegions(ImmutableArray<double> equilibrium, ImmutableArray<Region> subsystems) =>
        (Equilibrium, Subsystems) = (equilibrium, subsystems);

    internal NetworkRegions(NetworkModel model, ImmutableArray<Region> subsystems)
        : this(model.Equilibrium, subsystems) => (Offsets, Floor) = (model.Offsets, Rounding.FloorOf(model));

    /// <summary>The point from which deviations are measured, by state.</summary>
    public ImmutableArray<double> Equilibrium { get; internal init; }

    /// <summary>The regions, by subsystem.</summary>
    public ImmutableArray<Region> Subsystems { get; internal init; }

    /// <summary>Whether every subsystem has a proven region.</summary>
    public bool IsCertified => Subsystems.All(region => region.Failure is null);

    /// <inheritdoc cref="NetworkDesign.Offsets"/>
    internal ImmutableArray<double> Offsets { get; init; } = [];

    /// <summary>The value that each V is proved to fall to.</summary>
    internal double Floor { get; init; }

    /// <inheritdoc cref="NetworkDesign.DropsResiduals"/>
    internal bool DropsResiduals { get; init; }
}
