using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// The changes of sign of variables that leave every given monomial alone. Averaging a certificate over them loses
/// nothing, and leaves no Gram entry between monomials that they treat differently.
/// </summary>
internal sealed class SignSymmetry
{
    private readonly Dictionary<int, int> _bitOf = [];

    // A basis over GF(2) of the monomials' exponent parities, with distinct leading bits, in descending order.
    private readonly List<BigInteger> _span = [];

    public SignSymmetry(IEnumerable<Monomial> invariant)
    {
        foreach (var parity in invariant.Select(ClassOf).Where(parity => !parity.IsZero))
        {
            _span.Add(parity);
            _span.Sort((a, b) => b.CompareTo(a));
        }
    }

    /// <summary>A label that two monomials share exactly when their product is invariant.</summary>
    public BigInteger ClassOf(Monomial monomial)
    {
        var parity = BigInteger.Zero;
        foreach (var variable in monomial.Factors)
        {
            _bitOf.TryAdd(variable, _bitOf.Count);
            parity ^= BigInteger.One << _bitOf[variable];
        }

        return _span.Aggregate(parity, (reduced, vector) => BigInteger.Min(reduced, reduced ^ vector));
    }
}
