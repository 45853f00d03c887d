using System.Runtime.InteropServices;
using ActorControl.Algebra;
using ActorControl.Models.Text;

namespace ActorControl.Models.Expressions;

/// <summary>
/// Exact polynomial arithmetic that refuses an operation which would pass a limit, before doing it. Each method takes
/// the offset to blame. All operations of one instance draw on one allowance of work.
/// </summary>
internal sealed class BoundedAlgebra(long work, int maxDegree)
{
    private long _work = work;

    /// <summary>Adds a polynomial's terms to those that <see cref="Collect"/> will sum.</summary>
    public void Append(List<Term<Rational>> terms, Polynomial<Rational> summand, int at)
    {
        Spend(summand.Terms.Length, at);
        CheckTerms(terms.Count + summand.Terms.Length, at);
        terms.AddRange(summand.Terms.AsSpan());
    }

    /// <summary>The sum of terms in any order. The list is used up.</summary>
    public Polynomial<Rational> Collect(List<Term<Rational>> terms, int at)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort(static (a, b) => a.Monomial.CompareTo(b.Monomial));
        var count = 0;
        for (var i = 0; i < all.Length;)
        {
            var (monomial, sum) = all[i++];
            for (; i < all.Length && all[i].Monomial == monomial; i++)
            {
                sum = Checked(sum + all[i].Coefficient, at);
            }

            all[count] = new(monomial, sum);
            count += sum.Sign == 0 ? 0 : 1;
        }

        return new Polynomial<Rational>(all[..count].ToArray());
    }

    public Polynomial<Rational> Multiply(Polynomial<Rational> left, Polynomial<Rational> right, int at)
    {
        var (pairs, degree) = ((long)left.Terms.Length * right.Terms.Length, left.Degree + right.Degree);
        CheckDegree(degree, at);
        if (pairs > ModelLimits.TermsPerEquation)
        {
            CheckTerms(Math.Min(pairs, Choose(left.Variables().Union(right.Variables()).Count() + degree, degree)), at);
        }

        Spend(pairs, at);
        return left.Terms.Length == 1 ? Scale(right, left.Terms[0], at)
            : right.Terms.Length == 1 ? Scale(left, right.Terms[0], at)
            : Expand(left, right, at);
    }

    public Polynomial<Rational> Power(Polynomial<Rational> value, int exponent, int at)
    {
        if (value.Degree == 0)
        {
            return Power(value[Monomial.One], exponent, at);
        }

        CheckDegree((long)value.Degree * exponent, at);
        if (value.Terms.Length > 1)
        {
            // A term of the power is a choice of terms with repetition, and also a monomial of bounded degree.
            var degree = value.Degree * exponent;
            var choices = Choose(value.Terms.Length + exponent - 1, exponent);
            var monomials = Choose(value.Variables().Length + degree, degree);
            CheckTerms(Math.Min(choices, monomials), at);
        }

        var power = exponent == 0 ? Rational.One : value;
        for (var i = 1; i < exponent; i++)
        {
            power = Multiply(power, value, at);
        }

        return power;
    }

    /// <summary>
    /// The number itself, if it is not too long. Long numbers cost more work, as their common divisors do.
    /// </summary>
    public Rational Checked(Rational value, int at)
    {
        var bits = value.BitLength;
        if (bits > ModelLimits.NumberBits)
        {
            throw new ExpressionException(
                at,
                $"this gives a number longer than the limit of {ModelLimits.NumberBits} bits. "
                + "Use fewer digits or lower powers.");
        }

        Spend((bits / 128) + (bits * bits / (512 * 512)), at);
        return value;
    }

    public void Spend(long amount, int at)
    {
        if ((_work -= amount) < 0)
        {
            throw new ExpressionException(
                at, "expanding the products up to here passes the limit on work. Use fewer or smaller powers of sums.");
        }
    }

    private static double Choose(int n, int k) =>
        Enumerable.Range(1, k).Aggregate(1.0, (product, i) => product * (n - k + i) / i);

    private static void CheckTerms(double count, int at)
    {
        if (count > ModelLimits.TermsPerEquation)
        {
            throw new ExpressionException(
                at, $"this expands past the limit of {Printable.Count(ModelLimits.TermsPerEquation)} terms.");
        }
    }

    private Rational Power(Rational value, int exponent, int at)
    {
        var power = Rational.One;
        for (var bit = 31 - int.LeadingZeroCount(exponent); bit >= 0; bit--)
        {
            Spend(1, at);
            power = Checked(((exponent >> bit) & 1) == 1 ? power * power * value : power * power, at);
        }

        return power;
    }

    // Multiplying by one term keeps the monomials distinct and in order.
    private Polynomial<Rational> Scale(Polynomial<Rational> value, Term<Rational> factor, int at)
    {
        var terms = new Term<Rational>[value.Terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = Multiply(value.Terms[i], factor, at);
        }

        return new Polynomial<Rational>(terms);
    }

    private Term<Rational> Multiply(Term<Rational> a, Term<Rational> b, int at) => new(
        a.Monomial * b.Monomial,
        b.Coefficient == Rational.One ? a.Coefficient
            : a.Coefficient == Rational.One ? b.Coefficient
            : Checked(a.Coefficient * b.Coefficient, at));

    private Polynomial<Rational> Expand(Polynomial<Rational> left, Polynomial<Rational> right, int at)
    {
        var sums = new Dictionary<Monomial, Rational>();
        foreach (var a in left.Terms)
        {
            foreach (var b in right.Terms)
            {
                var (monomial, coefficient) = Multiply(a, b, at);
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, monomial, out _);
                sum = Checked(sum + coefficient, at);
            }
        }

        return Collect([.. sums.Select(sum => new Term<Rational>(sum.Key, sum.Value))], at);
    }

    private void CheckDegree(long degree, int at)
    {
        if (degree > maxDegree)
        {
            throw new ExpressionException(at, $"this has degree {degree}, over the limit of {maxDegree}.");
        }
    }
}
