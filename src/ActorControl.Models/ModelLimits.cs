namespace ActorControl.Models;

/// <summary>Bounds far above real use, which keep the reader's time and memory finite. The manual lists them.</summary>
internal static class ModelLimits
{
    public const int FileBytes = 64 << 20;

    /// <summary>Objects, lists, numbers and strings in one file.</summary>
    public const int Values = 2_500_000;

    /// <summary>Levels of objects and lists, and of parentheses and powers.</summary>
    public const int Nesting = 100;

    public const int Degree = 32;

    /// <summary>Even a linear subsystem with more would be past the solver's limits.</summary>
    public const int StatesPerSubsystem = 100;

    public const int TermsPerEquation = 200_000;

    /// <summary>The operations that definitions may add to one expression when they are written out.</summary>
    public const int UnfoldedSize = 100_000;

    public const int Terms = 3_000_000;

    /// <summary>How many nodes of an equation that is kept as written count as one of the <see cref="Terms"/>.</summary>
    public const int NodesPerTerm = 2;

    /// <summary>The bits of an exact number's numerator and denominator together.</summary>
    public const int NumberBits = 8192;

    /// <summary>Operations on terms that any text may take; each of its characters adds one more.</summary>
    public const int BaseWork = 3_000_000;

    /// <summary>Pairs of a subsystem and a neighbour.</summary>
    public const int Links = 5_000_000;

    public const int Samples = 1_000_000;
}
