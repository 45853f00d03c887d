using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>A requirement of an <see cref="SosProgram"/>: the handle by which to ask a solution for its certificate.</summary>
public sealed class SosConstraint
{
    internal SosConstraint(
        SosExpression expression, IReadOnlyList<Polynomial<double>> domain, GramLayout layout, int firstEquation, int firstBlock) =>
        (Expression, Domain, Layout, FirstEquation, FirstBlock) = (expression, domain, layout, firstEquation, firstBlock);

    internal SosExpression Expression { get; }

    internal IReadOnlyList<Polynomial<double>> Domain { get; }

    internal GramLayout Layout { get; }

    /// <summary>Where the layout's equations start among the SDP's constraints.</summary>
    internal int FirstEquation { get; }

    /// <summary>Where the layout's blocks start among the SDP's blocks.</summary>
    internal int FirstBlock { get; }
}
