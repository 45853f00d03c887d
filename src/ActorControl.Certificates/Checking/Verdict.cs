namespace ActorControl.Certificates;

/// <summary>A claim that the exact check did not accept.</summary>
/// <param name="Subsystem">The subsystem that made it, or null for a claim about the whole network.</param>
/// <param name="Message">Which claim it is, naming that subsystem.</param>
public sealed record Refutation(int? Subsystem, string Message);

/// <summary>The outcome of an exact check.</summary>
public sealed record Verdict
{
    internal Verdict(ImmutableArray<Refutation> refutations, bool droppedResidual) =>
        (Refutations, DroppedResidual) = (refutations, droppedResidual);

    /// <summary>The claims that were not accepted.</summary>
    public ImmutableArray<Refutation> Refutations { get; }

    /// <summary>
    /// Whether the claims are in format 1 and the equilibrium is rounded, so that they ignore a constant below 1e-12 of
    /// an equation's terms.
    /// </summary>
    public bool DroppedResidual { get; }

    /// <summary>Whether every claim was proved.</summary>
    public bool Holds => Refutations.IsEmpty;
}
