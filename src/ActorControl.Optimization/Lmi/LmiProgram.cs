using ActorControl.Algebra;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Optimization.Lmi;

/// <summary>One summand of an entry of a matrix that is affine in the unknowns.</summary>
/// <param name="Unknown">What it multiplies, or <see cref="LmiProgram.Constant"/>.</param>
/// <param name="Row">At most the column.</param>
/// <param name="Column">The column.</param>
/// <param name="Value">The coefficient.</param>
internal readonly record struct LmiEntry(int Unknown, int Row, int Column, double Value);

/// <summary>A Gram matrix that must be positive semidefinite.</summary>
internal sealed record LmiBlock(ImmutableArray<Monomial> Basis, List<LmiEntry> Entries);

/// <summary>
/// Linear matrix inequalities, stated as sums of squares. An <see cref="SosProgram"/> gives the solver an equation for
/// each coefficient; this gives it one for each unknown. That suits many inequalities in the same few unknowns, and the
/// Newton system is then as sparse as the blocks' overlaps.
/// </summary>
internal sealed class LmiProgram
{
    public const int Constant = -1;

    /// <summary>
    /// An inequality joins all its unknowns in the Newton system, so a long one becomes a chain of partial sums.
    /// </summary>
    private const int LongestSum = 400, LinkLength = 16;

    private readonly List<LmiBlock> _blocks = [];
    private readonly List<SosExpression> _nonNegative = [];
    private int _unknowns;

    public SosExpression NewScalar() => NewPolynomial([Monomial.One]);

    public SosExpression NewNonNegative()
    {
        var number = NewScalar();
        RequireAtMost(0, number);
        return number;
    }

    public SosExpression NewPolynomial(IEnumerable<Monomial> monomials) => new(
        Polynomial<double>.Zero, [.. monomials.Select(monomial => (_unknowns++, Polynomial<double>.Of(monomial, 1)))]);

    /// <summary>A quadratic form in the variables, of any sign.</summary>
    public SosExpression NewQuadratic(IEnumerable<int> variables) => NewPolynomial(Monomial.All(variables, 2, 2));

    /// <summary>
    /// Requires one number to be at most another. Returns what <see cref="LmiSolution.Price"/> takes.
    /// </summary>
    public int RequireAtMost(SosExpression smaller, SosExpression larger)
    {
        var slack = larger - smaller;
        var parts = slack.Parts.Where(part => !part.Factor.IsZero).OrderBy(part => part.Unknown).ToArray();
        SosExpression sum = slack.Known;
        foreach (var link in parts.Chunk(parts.Length > LongestSum ? LinkLength : LongestSum))
        {
            if (!sum.Parts.IsEmpty)
            {
                var soFar = NewScalar();
                _nonNegative.Add(sum - soFar);
                sum = soFar;
            }

            sum += new SosExpression(Polynomial<double>.Zero, [.. link]);
        }

        _nonNegative.Add(sum);
        return _nonNegative.Count - 1;
    }

    /// <summary>Requires a quadratic form in the given variables not to be negative.</summary>
    public LmiBlock RequireSquares(SosExpression form, IEnumerable<int> variables) =>
        RequireSquares(form, [[.. variables.Select(variable => Monomial.Of(variable))]])[0];

    /// <summary>
    /// Requires a sparse quadratic form not to be negative, with one block for each clique of its pattern.
    /// </summary>
    public ImmutableArray<LmiBlock> RequireSparseSquares(SosExpression form)
    {
        var cliques = ChordalCover.Of(form.Support().Distinct().Select(monomial => monomial.Factors.ToArray()));
        return RequireSquares(
            form, [.. cliques.Select(clique => ImmutableArray.CreateRange(clique.Variables, k => Monomial.Of(k)))]);
    }

    /// <summary>Requires the polynomial to be a sum of squares of polynomials, each within one of the bases.</summary>
    /// <exception cref="ArgumentException">One of its monomials is no product of two from a basis.</exception>
    public ImmutableArray<LmiBlock> RequireSquares(
        SosExpression polynomial, IReadOnlyList<ImmutableArray<Monomial>> bases)
    {
        // A monomial's first place takes its coefficient. Each further place takes an unknown share away from the
        // first.
        ImmutableArray<LmiBlock> blocks = [.. bases.Select(basis => new LmiBlock(basis, []))];
        var firstPlaces = new Dictionary<Monomial, Place>();
        foreach (var place in blocks.SelectMany(Place.AllOf))
        {
            if (!firstPlaces.TryAdd(place.Monomial, place))
            {
                place.Add(_unknowns, 1);
                firstPlaces[place.Monomial].Add(_unknowns++, -1);
            }
        }

        foreach (var (unknown, factor) in polynomial.Parts.Prepend((Constant, polynomial.Known)))
        {
            foreach (var (monomial, coefficient) in factor.Terms)
            {
                var place = firstPlaces.TryGetValue(monomial, out var first)
                    ? first
                    : throw new ArgumentException($"No basis gives the monomial {monomial}.", nameof(bases));
                place.Add(unknown, coefficient);
            }
        }

        _blocks.AddRange(blocks);
        return blocks;
    }

    /// <summary>Finds a point inside all the inequalities whose objective is within the gap of the least.</summary>
    /// <exception cref="SdpTooLargeException">The program is past the solver's limits.</exception>
    public LmiSolution Minimize(SosExpression objective, InteriorGap gap, CancellationToken cancellation)
    {
        var options = new SdpOptions { StopInside = gap, IsWellScaled = true, WantsDuals = true };
        return new LmiSolution(SdpSolver.Solve(Compile(objective), options, cancellation));
    }

    // The unknowns are the solver's duals y, for which it maximises b·y subject to C − Σ y_k·A_k ⪰ 0.
    private SdpProblem Compile(SosExpression objective)
    {
        var (problem, costs) = (new SdpProblem(), new double[_unknowns]);
        foreach (var (unknown, factor) in objective.Parts)
        {
            costs[unknown] += factor[Monomial.One];
        }

        Array.ForEach(costs, cost => problem.AddConstraint(-cost));
        foreach (var number in _nonNegative)
        {
            var scalar = problem.AddScalar(free: false);
            problem.AddObjectiveCoefficient(scalar, number.Known[Monomial.One]);
            foreach (var (unknown, factor) in number.Parts)
            {
                problem.AddCoefficient(unknown, scalar, -factor[Monomial.One]);
            }
        }

        foreach (var (basis, entries) in _blocks)
        {
            var block = problem.AddBlock(basis.Length);
            foreach (var (unknown, row, column, value) in entries)
            {
                if (unknown == Constant)
                {
                    problem.AddObjectiveEntry(block, row, column, value);
                }
                else
                {
                    problem.AddEntry(unknown, block, row, column, -value);
                }
            }
        }

        return problem;
    }

    private readonly record struct Place(LmiBlock Block, int Row, int Column, Monomial Monomial)
    {
        public static IEnumerable<Place> AllOf(LmiBlock block) =>
            from column in Enumerable.Range(0, block.Basis.Length)
            from row in Enumerable.Range(0, column + 1)
            select new Place(block, row, column, block.Basis[row] * block.Basis[column]);

        /// <summary>An entry off the diagonal stands twice in its matrix.</summary>
        public void Add(int unknown, double coefficient) =>
            Block.Entries.Add(new(unknown, Row, Column, Row == Column ? coefficient : coefficient / 2));
    }
}
