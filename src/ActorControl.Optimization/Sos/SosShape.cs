namespace ActorControl.Optimization.Sos;

/// <summary>The family in which a certificate is sought. A larger family proves more and costs more.</summary>
public sealed record SosShape
{
    /// <summary>The smallest degree that can work, with all variables together.</summary>
    public static SosShape Default { get; } = new();

    /// <summary>
    /// The degree of the identity p = Σ squares + Σ σ_k·g_k, which sets the multipliers' degrees too.
    /// It is raised to that of p and of each g_k and h_l, and to an even number.
    /// </summary>
    public int Degree { get; init; }

    /// <summary>
    /// Groups of variables, which may overlap; each square then uses one group only. A g_k gets a multiplier
    /// in each group that has all its variables, and so does an h_l. Empty stands for one group of all variables.
    /// </summary>
    public ImmutableArray<ImmutableArray<int>> Groups { get; init; } = [];

    /// <summary>
    /// Variables of which a squared monomial has at most one, and none in the multiplier of a g_k that uses them.
    /// </summary>
    internal ImmutableArray<int> Spokes { get; init; } = [];

    /// <summary>Variables that enter a square only as a linear term, and enter no multiplier.</summary>
    internal ImmutableArray<int> LinearVariables { get; init; } = [];

    /// <summary>
    /// The y of a matrix inequality yᵀ·M·y ≥ 0. Every squared monomial has exactly one of them, in every group,
    /// and they do not count towards the degree.
    /// </summary>
    internal ImmutableArray<int> RowVariables { get; init; } = [];

    /// <summary>
    /// Blocks that the caller chose, for variables that are in none of the <see cref="Groups"/>. Terms in such
    /// variables do not raise the degree of the groups' blocks.
    /// </summary>
    internal ImmutableArray<GramBlock> ExtraBlocks { get; init; } = [];
}
