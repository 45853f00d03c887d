namespace ActorControl.Models;

/// <summary>Bounds far above real use, which keep the reader's time and memory finite. The manual lists them.</summary>
internal static class ModelLimits
{
    /// <summary>Levels of objects and lists, and of parentheses and powers.</summary>
    public const int Nesting = 100;

    public const int Degree = 32;

    /// <summary>Even a linear subsystem with more would be past the solver's limits.</summary>
    public const int StatesPerSubsystem = 100;

    /// <summary>
    /// The most states for which a joint design is tried. A larger one would pass the solver's limits.
    /// </summary>
    public const int JointStates = 1_000;

    public const int TermsPerEquation = 200_000;

    /// <summary>The operations that definitions may add to one expression when they are written out.</summary>
    public const int UnfoldedSize = 100_000;

    /// <summary>How many nodes of an equation that is kept as written count as one term.</summary>
    public const int NodesPerTerm = 2;

    /// <summary>The bits of an exact number's numerator and denominator together.</summary>
    public const int NumberBits = 8192;

    /// <summary>Operations on terms that any text may take; each of its characters adds one more.</summary>
    public const int BaseWork = 3_000_000;

    public const int Samples = 1_000_000;
}
