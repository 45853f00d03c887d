using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>Evidence that a linear form y stays within ±Value on some level sets.</summary>
/// <param name="Form">The form's text.</param>
/// <param name="Value">The bound r.</param>
/// <param name="Proof">That r² − y² ≥ 0 there.</param>
internal sealed record Reach(string Form, double Value, NonNegativityProof Proof);

/// <summary>The claimed bounds on a slope or, for a gain, on a value.</summary>
internal readonly record struct Sector(double Low, double High)
{
    public double Middle => (Low + High) / 2;

    public double Radius => (High - Low) / 2;

    public bool Contains(Interval values) =>
        values.IsDefined && Rational.FromDouble(Low) <= values.Low && values.High <= Rational.FromDouble(High);
}

/// <summary>What is claimed of one term while its forms are within their reaches.</summary>
/// <param name="Term">The term's text.</param>
/// <param name="Pieces">Into how many pieces a reach is cut to confirm the claim.</param>
/// <param name="Sectors">One for each of the term's arguments or, for a gain, one in all.</param>
internal sealed record TermEnclosure(string Term, int Pieces, ImmutableArray<Sector> Sectors);

/// <summary>Evidence that lets a polynomial inequality speak for equations that are not polynomial.</summary>
/// <param name="Reaches">One for each of the subsystem's forms, in their order.</param>
/// <param name="Terms">One for each of its terms, in their order.</param>
internal sealed record EnclosureProof(ImmutableArray<Reach> Reaches, ImmutableArray<TermEnclosure> Terms)
{
    /// <summary>All that a plain model needs.</summary>
    public static EnclosureProof None { get; } = new([], []);
}
