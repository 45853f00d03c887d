using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>The two faces between which a linear form y stays, and what is claimed of its sinusoids there.</summary>
/// <param name="Form">The form's text.</param>
/// <param name="Low">The lower face, below 0.</param>
/// <param name="High">The upper face, above 0.</param>
/// <param name="Mean">Contains g(y)/y², where g is the sum of V's integrals up to y.</param>
/// <param name="Constraint">
/// A quadratic form in y and the changes of y's terms that is not negative, as the coefficients of
/// <see cref="Products"/>.
/// </param>
internal sealed record Slab(string Form, double Low, double High, Sector Mean, ImmutableArray<double> Constraint)
{
    /// <summary>The most that |y| can be.</summary>
    public double Reach => Math.Max(-Low, High);

    /// <summary>Each factor times itself and times each later one: for y and w, these are y², y·w and w².</summary>
    public static IEnumerable<T> Products<T>(IReadOnlyList<T> factors, Func<T, T, T> times) =>
        factors.SelectMany((first, k) => factors.Skip(k).Select(second => times(first, second)));
}

/// <summary>Evidence for a joint design without laws, for equations that are linear but for sinusoids.</summary>
/// <param name="Slabs">One for each of the network's forms, in their order.</param>
/// <param name="Inverse">A quadratic form S in the states, whose matrix is at least the inverse of V_low's.</param>
/// <param name="Confinement">That V_low(x) + 2·t·x + S(t) ≥ 0.</param>
/// <param name="Decay">That <see cref="PolytopeEquations.DecaySlack"/> is not negative.</param>
internal sealed record PolytopeProof(
    ImmutableArray<Slab> Slabs, Polynomial<double> Inverse, NonNegativityProof Confinement, NonNegativityProof Decay);
