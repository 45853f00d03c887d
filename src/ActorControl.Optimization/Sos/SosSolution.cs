using System.Collections.Concurrent;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Sos;

/// <summary>How a solve ended.</summary>
public enum SosStatus
{
    /// <summary>
    /// A solution was found, and each inequality has an exact proof up to the solver's accuracy in its lowest terms and
    /// in those with unknowns. <see cref="SosSolution.Prove(SosConstraint)"/> gives a proof with no such allowance.
    /// </summary>
    Solved,

    /// <summary>No certificate of the chosen shape exists.</summary>
    Infeasible,

    /// <summary>The objective has no lower bound.</summary>
    Unbounded,

    /// <summary>The solver stopped without an answer, or with one that could not be confirmed.</summary>
    Undecided,
}

/// <summary>The answer to an <see cref="SosProgram"/>. Its values mean something only when it is solved.</summary>
public sealed class SosSolution
{
    private readonly SdpSolution _solution;
    private readonly SosExpression _objective;
    private ConcurrentDictionary<SosConstraint, NonNegativityProof?>? _proofs;

    internal SosSolution(SdpSolution solution, SosExpression objective) =>
        (_solution, _objective) = (solution, objective);

    /// <summary>How the solve ended.</summary>
    public SosStatus Status => _solution.Status switch
    {
        _ when IsUnconfirmed => SosStatus.Undecided,
        SdpStatus.Optimal or SdpStatus.NearOptimal => SosStatus.Solved,
        SdpStatus.PrimalInfeasible => SosStatus.Infeasible,
        SdpStatus.DualInfeasible => SosStatus.Unbounded,
        _ => SosStatus.Undecided,
    };

    /// <summary>The objective's value.</summary>
    public double Objective => Number(_objective);

    internal int Iterations => _solution.Iterations;

    private bool IsUnconfirmed { get; init; }

    /// <summary>The expression with the unknowns filled in.</summary>
    public Polynomial<double> Value(SosExpression expression) =>
        expression.Parts.Aggregate(
            expression.Known, (sum, part) => sum + (_solution.Scalar(part.Unknown) * part.Factor));

    /// <summary>The value of an expression that is a number.</summary>
    public double Number(SosExpression expression)
    {
        var number = expression.Known[Monomial.One];
        foreach (var (unknown, factor) in expression.Parts)
        {
            number += _solution.Scalar(unknown) * factor[Monomial.One];
        }

        return number;
    }

    /// <summary>
    /// A proof, checked in exact arithmetic, that the constraint holds for <see cref="Value"/> of its expression;
    /// null if the solution is too close to the boundary to be rounded into one.
    /// </summary>
    /// <remarks>The proof is one for the constraint's <see cref="SosConstraint.Domain"/>, in that order.</remarks>
    public NonNegativityProof? Prove(SosConstraint constraint) => Status == SosStatus.Solved
        ? LazyInitializer.EnsureInitialized(ref _proofs)
            .GetOrAdd(constraint, _ => Prove(constraint, Value(constraint.Expression), GramMatrices(constraint)))
        : null;

    /// <summary>
    /// A checked proof for a polynomial near the constraint's value, from Gram matrices near its own.
    /// </summary>
    internal NonNegativityProof? Prove(SosConstraint constraint, Polynomial<double> polynomial, double[][] grams)
    {
        if (!polynomial.Terms.All(term => double.IsFinite(term.Coefficient)))
        {
            return null;
        }

        var claim = polynomial.ToExact();
        var multipliers = constraint.Equalities.Select(equality => Value(equality.Multiplier)).ToArray();
        var rest = constraint.Equalities.Zip(multipliers, (equality, free) => free.ToExact() * equality.Zero.ToExact())
            .Aggregate(claim, (difference, product) => difference - product);
        var rounded = GramRounding.Round(constraint.Layout, constraint.On, grams, rest.ToDouble())?.Proof;
        Polynomial<Rational>[] domain = [.. constraint.Domain.Select(Polynomial.ToExact)];
        var sides = multipliers.SelectMany(Equality.Split);
        return FaceRounding.Candidates(constraint.Layout, constraint.On, grams, rest).Prepend(rounded)
            .OfType<NonNegativityProof>()
            .Select(proof => proof with { Multipliers = [.. proof.Multipliers, .. sides] })
            .FirstOrDefault(proof => proof.Proves(claim, domain));
    }

    /// <summary>The same point, no longer called a solution.</summary>
    internal SosSolution AsUndecided() => new(_solution, _objective) { IsUnconfirmed = true };

    /// <summary>
    /// An unchecked proof for a polynomial at or near the constraint's value, or null if the Gram matrices
    /// do not have room for the difference.
    /// </summary>
    internal RoundedProof? Round(SosConstraint constraint, Polynomial<double> polynomial) =>
        GramRounding.Round(constraint.Layout, constraint.On, GramMatrices(constraint), polynomial);

    /// <summary>The multiplier σ_k of the constraint's k-th domain polynomial.</summary>
    internal Polynomial<double> Multiplier(SosConstraint constraint, int k)
    {
        var multiplier = new PolynomialBuilder<double>();
        foreach (var (index, (_, basis)) in constraint.Layout.Blocks.Index().Where(block => block.Item.Multiplies == k))
        {
            var gram = _solution.Block(constraint.FirstBlock + index);
            for (var b = 0; b < basis.Length; b++)
            {
                for (var a = 0; a <= b; a++)
                {
                    multiplier.Add(basis[a] * basis[b], (a == b ? 1 : 2) * gram[(a * basis.Length) + b]);
                }
            }
        }

        return multiplier.ToPolynomial();
    }

    /// <summary>
    /// The derivative of the optimum by t, were t·<paramref name="change"/> added to the constraint's expression.
    /// </summary>
    internal double Price(SosConstraint constraint, Polynomial<double> change) =>
        Price(constraint, change, Monomial.One);

    /// <summary>The price of a polynomial times a monomial, without forming the product.</summary>
    internal double Price(SosConstraint constraint, Polynomial<double> change, Monomial factor)
    {
        var price = 0.0;
        foreach (var (monomial, coefficient) in change.Terms)
        {
            var equation = constraint.Layout.EquationOf(monomial * factor);
            price += equation >= 0 ? coefficient * _solution.Dual(constraint.FirstEquation + equation) : 0;
        }

        return price;
    }

    internal double[][] GramMatrices(SosConstraint constraint) =>
        [.. Enumerable.Range(constraint.FirstBlock, constraint.Layout.Blocks.Length).Select(block =>
            _solution.Block(block).ToArray())];
}
