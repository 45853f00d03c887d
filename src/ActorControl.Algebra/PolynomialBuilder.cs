using System.Numerics;
using System.Runtime.InteropServices;

namespace ActorControl.Algebra;

/// <summary>A running sum of terms, for long sums that would be quadratic with immutable polynomials.</summary>
internal sealed class PolynomialBuilder<T>(int capacity = 0)
    where T : struct, IEquatable<T>, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
        IUnaryNegationOperators<T, T>, IMultiplicativeIdentity<T, T>
{
    private readonly Dictionary<Monomial, T> _coefficients = new(capacity);

    /// <summary>The number of monomials met so far, cancelled ones included.</summary>
    public int Count => _coefficients.Count;

    public void Add(Monomial monomial, T coefficient) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_coefficients, monomial, out _) += coefficient;

    public void Add(Polynomial<T> polynomial)
    {
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            Add(monomial, coefficient);
        }
    }

    public void AddProduct(Polynomial<T> left, Polynomial<T> right)
    {
        foreach (var a in left.Terms)
        {
            foreach (var b in right.Terms)
            {
                Add(a.Monomial * b.Monomial, a.Coefficient * b.Coefficient);
            }
        }
    }

    public Polynomial<T> ToPolynomial()
    {
        var terms = new Term<T>[_coefficients.Count];
        var count = 0;
        foreach (var (monomial, coefficient) in _coefficients)
        {
            terms[count] = new(monomial, coefficient);
            count += coefficient.Equals(default) ? 0 : 1;
        }

        Array.Resize(ref terms, count);
        terms.AsSpan().Sort(static (a, b) => a.Monomial.CompareTo(b.Monomial));
        return new Polynomial<T>(terms);
    }
}
