using ActorControl.Models;

namespace ActorControl.Control.Design;

/// <summary>Which variables one square of a certificate may join.</summary>
internal enum Blocks
{
    /// <summary>
    /// The subsystem's and one neighbour's. It is the cheapest, but cannot see one neighbour's effect cancel another's.
    /// </summary>
    Pairs,

    /// <summary>The subsystem's and all neighbours', but with at most one of theirs in a monomial.</summary>
    Star,

    /// <summary>All of them, as in the paper.</summary>
    Whole,
}

/// <summary>One way to pose a local problem. The designer tries them from the cheapest up.</summary>
/// <param name="Inputs">The inputs that the design may use.</param>
/// <param name="ControlDegree">The degree of the laws.</param>
internal sealed record Attempt(ImmutableArray<Input> Inputs, int ControlDegree)
{
    /// <summary>Leaves room to round the solution into an exact proof.</summary>
    public const double UsualMargin = 2e-3;

    /// <summary>How far the multipliers' degree is raised above the least that fits.</summary>
    public int ExtraDegree { get; init; }

    public Blocks Blocks { get; init; }

    /// <summary>
    /// Whether a neighbour that acts only linearly is allowed any state, which makes its Gram block far smaller.
    /// </summary>
    public bool Lean { get; init; }

    /// <summary>Whether the inputs' limits are constraints.</summary>
    public bool Limited { get; init; }

    /// <summary>Whether the row may fall short of the decay rate, and that shortfall is what is minimised.</summary>
    public bool Elastic { get; init; }

    /// <summary>
    /// Whether only the quadratic terms count: a condition that every design meets near the equilibrium.
    /// </summary>
    public bool Linearised { get; init; }

    /// <summary>The share of the least effort that is given up for an interior point.</summary>
    public double Margin { get; init; } = UsualMargin;

    /// <summary>What this attempt raised beyond the settings, for the user.</summary>
    public IEnumerable<DesignNote> Notes(DesignOptions options, bool wasWholeAtFirst)
    {
        if (ControlDegree > options.ControlDegree)
        {
            yield return new DesignNote.ControlDegreeRaised(ControlDegree);
        }

        if (ExtraDegree > 0)
        {
            yield return new DesignNote.MultipliersRaised(ExtraDegree);
        }

        if (Lean)
        {
            yield return new DesignNote.LinearNeighboursUnbounded();
        }

        if (Blocks == Blocks.Whole && !wasWholeAtFirst)
        {
            yield return new DesignNote.BlocksEnlarged();
        }
    }
}
