using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace ActorControl.Algebra;

/// <summary>
/// An immutable sparse polynomial over <see cref="double"/> or, for exact work, <see cref="Rational"/>.
/// </summary>
public sealed class Polynomial<T> : IEquatable<Polynomial<T>>
    where T : struct, IEquatable<T>, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
        IUnaryNegationOperators<T, T>, IMultiplicativeIdentity<T, T>
{
    /// <summary>Takes ownership of terms that are distinct, non-zero and in ascending order.</summary>
    internal Polynomial(Term<T>[] sortedTerms) => Terms = ImmutableCollectionsMarshal.AsImmutableArray(sortedTerms);

    /// <summary>The polynomial with no terms.</summary>
    public static Polynomial<T> Zero { get; } = new([]);

    /// <summary>The non-zero terms, by ascending degree.</summary>
    public ImmutableArray<Term<T>> Terms { get; }

    /// <summary>Whether there are no terms.</summary>
    public bool IsZero => Terms.IsEmpty;

    /// <summary>The highest degree of a term; 0 for the zero polynomial.</summary>
    public int Degree => IsZero ? 0 : Terms[^1].Monomial.Degree;

    /// <summary>The lowest degree of a term; 0 for the zero polynomial.</summary>
    public int MinDegree => IsZero ? 0 : Terms[0].Monomial.Degree;

    /// <summary>The coefficient of a monomial.</summary>
    public T this[Monomial monomial] =>
        Terms.AsSpan().BinarySearch(new ByMonomial(monomial)) is >= 0 and var at ? Terms[at].Coefficient : default;

    /// <summary>The polynomial that is just one variable.</summary>
    public static Polynomial<T> Variable(int variable) => Of(Monomial.Of(variable), T.MultiplicativeIdentity);

    /// <summary>The polynomial with one term.</summary>
    public static Polynomial<T> Of(Monomial monomial, T coefficient) =>
        coefficient.Equals(default) ? Zero : new([new(monomial, coefficient)]);

    /// <summary>The sum of the terms, in which a monomial may repeat.</summary>
    public static Polynomial<T> Sum(IEnumerable<Term<T>> terms)
    {
        var sum = new PolynomialBuilder<T>();
        foreach (var (monomial, coefficient) in terms)
        {
            sum.Add(monomial, coefficient);
        }

        return sum.ToPolynomial();
    }

    /// <summary>A constant.</summary>
    public static implicit operator Polynomial<T>(T constant) => Of(Monomial.One, constant);

    /// <summary>The sum.</summary>
    public static Polynomial<T> operator +(Polynomial<T> left, Polynomial<T> right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        var (a, b) = (left.Terms, right.Terms);
        var merged = new Term<T>[a.Length + b.Length];
        var count = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            var order = i == a.Length ? 1 : j == b.Length ? -1 : a[i].Monomial.CompareTo(b[j].Monomial);
            merged[count] = order < 0 ? a[i++]
                : order > 0 ? b[j++]
                : new(a[i].Monomial, a[i++].Coefficient + b[j++].Coefficient);
            count += merged[count].Coefficient.Equals(default) ? 0 : 1;
        }

        Array.Resize(ref merged, count);
        return new(merged);
    }

    /// <summary>The negative.</summary>
    public static Polynomial<T> operator -(Polynomial<T> value) => value.Map(term => -term.Coefficient);

    /// <summary>The difference.</summary>
    public static Polynomial<T> operator -(Polynomial<T> left, Polynomial<T> right) => left + -right;

    /// <summary>A multiple.</summary>
    public static Polynomial<T> operator *(T factor, Polynomial<T> value) =>
        value.Map(term => factor * term.Coefficient);

    /// <summary>The product.</summary>
    public static Polynomial<T> operator *(Polynomial<T> left, Polynomial<T> right)
    {
        var product = new PolynomialBuilder<T>();
        product.AddProduct(left, right);
        return product.ToPolynomial();
    }

    /// <summary>This polynomial to a non-negative power.</summary>
    public Polynomial<T> Pow(int power)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(power);
        Polynomial<T> result = T.MultiplicativeIdentity;
        for (var i = 0; i < power; i++)
        {
            result *= this;
        }

        return result;
    }

    /// <summary>The variables that appear, in ascending order.</summary>
    public ImmutableArray<int> Variables()
    {
        var variables = new HashSet<int>();
        foreach (var term in Terms)
        {
            foreach (var variable in term.Monomial.Factors)
            {
                variables.Add(variable);
            }
        }

        return [.. variables.Order()];
    }

    /// <summary>The partial derivative.</summary>
    public Polynomial<T> Derivative(int variable)
    {
        // Dividing by a common variable keeps monomials distinct and in order.
        var terms = new List<Term<T>>();
        foreach (var (monomial, coefficient) in Terms)
        {
            var (power, multiple) = (monomial.PowerOf(variable), default(T));
            for (var i = 0; i < power; i++)
            {
                multiple += coefficient;
            }

            if (power > 0)
            {
                terms.Add(new(monomial.Without(variable), multiple));
            }
        }

        return new([.. terms]);
    }

    /// <summary>
    /// The time derivative ∇p·f along the field in which <c>states[k]</c> has the rate <c>field[k]</c>.
    /// </summary>
    public Polynomial<T> DerivativeAlong(IReadOnlyList<int> states, IReadOnlyList<Polynomial<T>> field)
    {
        var rate = new PolynomialBuilder<T>();
        for (var k = 0; k < states.Count; k++)
        {
            rate.AddProduct(Derivative(states[k]), field[k]);
        }

        return rate.ToPolynomial();
    }

    /// <summary>The value at a point.</summary>
    public T Evaluate(Func<int, T> valueOf)
    {
        var sum = default(T);
        foreach (var (monomial, coefficient) in Terms)
        {
            var product = coefficient;
            foreach (var variable in monomial.Factors)
            {
                product *= valueOf(variable);
            }

            sum += product;
        }

        return sum;
    }

    /// <summary>This polynomial with each variable replaced by a polynomial.</summary>
    public Polynomial<T> Substitute(Func<int, Polynomial<T>> replacementOf)
    {
        var sum = new PolynomialBuilder<T>();
        foreach (var (monomial, coefficient) in Terms)
        {
            Polynomial<T> product = coefficient;
            foreach (var variable in monomial.Factors)
            {
                product *= replacementOf(variable);
            }

            sum.Add(product);
        }

        return sum.ToPolynomial();
    }

    /// <summary>The same polynomial with each variable renumbered.</summary>
    internal Polynomial<T> Rename(Func<int, int> rename) =>
        Sum(Terms.Select(term => term with { Monomial = term.Monomial.Rename(rename) }));

    /// <summary>The terms whose monomial passes the test.</summary>
    internal Polynomial<T> Where(Func<Monomial, bool> keep) =>
        Map(term => keep(term.Monomial) ? term.Coefficient : default);

    /// <summary>The same monomials with new coefficients.</summary>
    internal Polynomial<TResult> Map<TResult>(Func<Term<T>, TResult> coefficientOf)
        where TResult : struct, IEquatable<TResult>, IAdditionOperators<TResult, TResult, TResult>,
            IMultiplyOperators<TResult, TResult, TResult>, IUnaryNegationOperators<TResult, TResult>,
            IMultiplicativeIdentity<TResult, TResult>
    {
        var mapped = new Term<TResult>[Terms.Length];
        var count = 0;
        foreach (var term in Terms)
        {
            mapped[count] = new(term.Monomial, coefficientOf(term));
            count += mapped[count].Coefficient.Equals(default) ? 0 : 1;
        }

        Array.Resize(ref mapped, count);
        return new(mapped);
    }

    /// <inheritdoc/>
    public bool Equals(Polynomial<T>? other) =>
        ReferenceEquals(this, other) || (other is not null && Terms.AsSpan().SequenceEqual(other.Terms.AsSpan()));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Polynomial<T>);

    /// <inheritdoc/>
    public override int GetHashCode() => Terms.Aggregate(0, HashCode.Combine);

    /// <summary>Text with <c>+ - * ^</c> that reads back to exactly the same coefficients.</summary>
    public string Format(Func<int, string> nameOf)
    {
        var text = new StringBuilder();
        foreach (var (monomial, coefficient) in Terms)
        {
            var number = Convert.ToString(coefficient, CultureInfo.InvariantCulture)!;
            var negative = number.StartsWith('-');
            text.Append(text.Length == 0 ? (negative ? "-" : "") : (negative ? " - " : " + "));
            text.Append(number.TrimStart('-').Replace('E', 'e'));
            text.Append(monomial.Degree == 0 ? "" : "*" + monomial.Format(nameOf));
        }

        return IsZero ? "0" : text.ToString();
    }

    /// <summary>The polynomial with the variables named x0, x1 and so on.</summary>
    public override string ToString() => Format(variable => $"x{variable}");

    private readonly struct ByMonomial(Monomial wanted) : IComparable<Term<T>>
    {
        public int CompareTo(Term<T> other) => wanted.CompareTo(other.Monomial);
    }
}
