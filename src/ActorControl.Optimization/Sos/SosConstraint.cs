using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// A requirement of an <see cref="SosProgram"/>: the handle by which to ask a solution for its certificate.
/// </summary>
public sealed class SosConstraint
{
    internal SosConstraint(
        SosExpression expression,
        IReadOnlyList<Polynomial<double>> on,
        GramLayout layout,
        int firstEquation,
        int firstBlock) =>
        (Expression, On, Layout, FirstEquation, FirstBlock) = (expression, on, layout, firstEquation, firstBlock);

    /// <summary>What must be non-negative: p, or yᵀ·M·y for a matrix M.</summary>
    public SosExpression Expression { get; }

    /// <summary>
    /// The polynomials that a proof takes to be ≥ 0: every g_k, and then h_l and −h_l for each equality.
    /// </summary>
    public IReadOnlyList<Polynomial<double>> Domain =>
        Equalities.IsEmpty ? On : [.. On, .. Equalities.SelectMany(equality => equality.Sides)];

    /// <summary>The g_k.</summary>
    internal IReadOnlyList<Polynomial<double>> On { get; }

    internal ImmutableArray<Equality> Equalities { get; init; } = [];

    internal SosShape Shape { get; init; } = SosShape.Default;

    internal GramLayout Layout { get; }

    /// <summary>Where the layout's equations start among the SDP's constraints.</summary>
    internal int FirstEquation { get; }

    /// <summary>Where the layout's blocks start among the SDP's blocks.</summary>
    internal int FirstBlock { get; }
}
