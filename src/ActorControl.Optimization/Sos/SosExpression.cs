using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>A polynomial whose coefficients are affine in the unknowns of one <see cref="SosProgram"/>.</summary>
public sealed class SosExpression
{
    internal SosExpression(Polynomial<double> known, ImmutableArray<(int Unknown, Polynomial<double> Factor)> parts) =>
        (Known, Parts) = (known, parts);

    /// <summary>The part that no unknown multiplies.</summary>
    internal Polynomial<double> Known { get; }

    /// <summary>The rest, as a sum of unknown · factor. An unknown may repeat.</summary>
    internal ImmutableArray<(int Unknown, Polynomial<double> Factor)> Parts { get; }

    internal int Degree => Parts.Aggregate(Known.Degree, (degree, part) => Math.Max(degree, part.Factor.Degree));

    /// <summary>A polynomial with no unknown in it.</summary>
    public static implicit operator SosExpression(Polynomial<double> known) => new(known, []);

    /// <summary>A constant.</summary>
    public static implicit operator SosExpression(double constant) => new(constant, []);

    /// <summary>The sum.</summary>
    public static SosExpression operator +(SosExpression left, SosExpression right) =>
        new(left.Known + right.Known, left.Parts.AddRange(right.Parts));

    /// <summary>The negative.</summary>
    public static SosExpression operator -(SosExpression value) => -1.0 * value;

    /// <summary>The difference.</summary>
    public static SosExpression operator -(SosExpression left, SosExpression right) => left + -right;

    /// <summary>A multiple.</summary>
    public static SosExpression operator *(double factor, SosExpression value) => value.Apply(part => factor * part);

    /// <summary>The product with a known polynomial. A product of two unknowns would not be convex.</summary>
    public static SosExpression operator *(SosExpression value, Polynomial<double> factor) =>
        value.Apply(part => part * factor);

    /// <summary>The sum of any number of expressions.</summary>
    public static SosExpression Sum(IEnumerable<SosExpression> terms)
    {
        var (known, parts) =
            (new PolynomialBuilder<double>(), ImmutableArray.CreateBuilder<(int, Polynomial<double>)>());
        foreach (var term in terms)
        {
            known.Add(term.Known);
            parts.AddRange(term.Parts);
        }

        return new(known.ToPolynomial(), parts.DrainToImmutable());
    }

    /// <summary>The time derivative along the field in which <c>states[k]</c> has the rate <c>field[k]</c>.</summary>
    public SosExpression DerivativeAlong(IReadOnlyList<int> states, IReadOnlyList<Polynomial<double>> field) =>
        Apply(part => part.DerivativeAlong(states, field));

    /// <summary>The image under a map of polynomials, which must be linear.</summary>
    internal SosExpression Apply(Func<Polynomial<double>, Polynomial<double>> linear) =>
        new(Known.IsZero ? Known : linear(Known), ImmutableArray.CreateRange(Parts, part =>
            (part.Unknown, linear(part.Factor))));

    /// <summary>Gives the coefficient of any monomial, after one pass over the expression.</summary>
    internal Func<Monomial, SosExpression> Coefficients()
    {
        var parts = Parts.SelectMany(part => part.Factor.Terms, (part, term) => (part.Unknown, term))
            .ToLookup(each => each.term.Monomial, each => (each.Unknown, (Polynomial<double>)each.term.Coefficient));
        return monomial => new(Known[monomial], [.. parts[monomial]]);
    }

    /// <summary>Every monomial that can have a non-zero coefficient, possibly more than once.</summary>
    internal List<Monomial> Support()
    {
        var support = new List<Monomial>();
        foreach (var polynomial in Parts.Select(part => part.Factor).Prepend(Known))
        {
            foreach (var term in polynomial.Terms)
            {
                support.Add(term.Monomial);
            }
        }

        return support;
    }
}
