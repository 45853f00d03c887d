using ActorControl.Algebra;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// A sum-of-squares program: declare unknowns, require polynomials in them to be non-negative, and minimise.
/// It works best when the variables of interest and the coefficients are of order 1.
/// </summary>
public sealed class SosProgram
{
    /// <summary>With no objective, every positive margin asks for the same: a point well inside.</summary>
    private const double AnyMargin = 1e-3;

    /// <summary>A margin is a share of the optimum, or of this number if the optimum is nearer to 0.</summary>
    private const double LeastOptimum = 1e-2;

    /// <summary>Room for the linear conditions and the objective that usually follow the last certificate.</summary>
    private const int SpareTerms = 32;

    private readonly List<SosConstraint> _constraints = [];
    private int _blocks;
    private bool _hasObjective;

    /// <summary>The semidefinite program that the requirements so far compile to.</summary>
    internal SdpProblem Problem { get; } = new();

    /// <summary>The number of equations so far, which is what the time of a solve depends on.</summary>
    internal int Equations { get; private set; }

    /// <summary>An unknown number.</summary>
    public SosExpression NewScalar() => NewPolynomial([Monomial.One]);

    /// <summary>An unknown number that is at least 0.</summary>
    public SosExpression NewNonNegative() =>
        WithinLimits(() => new SosExpression(Polynomial<double>.Zero, [(Problem.AddScalar(free: false), 1.0)]));

    /// <summary>A polynomial with an unknown coefficient for each of the monomials.</summary>
    public SosExpression NewPolynomial(IEnumerable<Monomial> monomials) => WithinLimits(() => new SosExpression(
        Polynomial<double>.Zero,
        [.. monomials.Select(monomial => (Problem.AddScalar(free: true), Polynomial<double>.Of(monomial, 1)))]));

    /// <summary>Requires every coefficient to be 0.</summary>
    public void RequireZero(SosExpression expression) => WithinLimits(() =>
    {
        var support = expression.Support().Distinct();
        var equationOf = support.ToDictionary(monomial => monomial, m => AddEquation(expression.Known[m]));
        AddUnknowns(expression, monomial => equationOf[monomial]);
        return equationOf;
    });

    /// <summary>Requires one number to be at most another.</summary>
    public void RequireAtMost(SosExpression smaller, SosExpression larger) =>
        RequireZero(larger - smaller - NewNonNegative());

    /// <summary>
    /// Requires p ≥ 0 wherever every g_k of <paramref name="on"/> is ≥ 0, in the form p − Σ σ_k·g_k ∈ SOS with each
    /// σ_k ∈ SOS.
    /// </summary>
    /// <exception cref="SosTooLargeException">The certificate would be past the limits on size.</exception>
    public SosConstraint RequireNonNegative(
        SosExpression expression, IReadOnlyList<Polynomial<double>>? on = null, SosShape? shape = null) =>
        Require(expression, on ?? [], [], shape ?? SosShape.Default);

    /// <summary>
    /// Requires p ≥ 0 wherever every h_l of <paramref name="zero"/> is 0 and every g_k of <paramref name="on"/> is ≥ 0,
    /// in the form p − Σ σ_k·g_k − Σ λ_l·h_l ∈ SOS with each σ_k ∈ SOS and each λ_l any polynomial.
    /// </summary>
    /// <exception cref="SosTooLargeException">The certificate would be past the limits on size.</exception>
    public SosConstraint RequireNonNegativeWhere(
        SosExpression expression,
        IReadOnlyList<Polynomial<double>> zero,
        IReadOnlyList<Polynomial<double>>? on = null,
        SosShape? shape = null) => Require(expression, on ?? [], zero, shape ?? SosShape.Default);

    /// <summary>
    /// Requires a symmetric matrix M to be positive semidefinite wherever every g_k of <paramref name="on"/> is ≥ 0
    /// and every h_l of <paramref name="zero"/> is 0. The requirement is yᵀ·M·y ≥ 0, where the y_i are the variables
    /// that follow the highest one in the arguments. For a matrix of numbers it is exact, and one block of the SDP.
    /// </summary>
    /// <param name="matrix">The rows of M. The upper triangle counts; the lower must mirror it up to rounding.</param>
    /// <param name="on">The g_k.</param>
    /// <param name="zero">The h_l.</param>
    /// <param name="shape">The degree and the groups, both without the y_i.</param>
    /// <exception cref="ArgumentException">The matrix is empty, not square or not symmetric.</exception>
    /// <exception cref="SosTooLargeException">The certificate would be past the limits on size.</exception>
    public SosConstraint RequirePositiveSemidefinite(
        IReadOnlyList<IReadOnlyList<SosExpression>> matrix,
        IReadOnlyList<Polynomial<double>>? on = null,
        IReadOnlyList<Polynomial<double>>? zero = null,
        SosShape? shape = null)
    {
        (on, zero, shape) = (on ?? [], zero ?? [], shape ?? SosShape.Default);
        var taken = on.Concat(zero).SelectMany(g => g.Variables()).Concat(shape.Groups.SelectMany(group => group));
        var (form, rows) = MatrixForm.Of(matrix, taken);
        return Require(form, on, zero, shape with { RowVariables = rows });
    }

    /// <summary>Finds the least value of a number that is affine in the unknowns. A program is solved once.</summary>
    /// <param name="objective">The number to minimise.</param>
    /// <param name="margin">
    /// The share of the optimum to give up for a solution strictly inside the constraints, which is what
    /// <see cref="SosSolution.Prove(SosConstraint)"/> needs. With 0, the optimum is found to full accuracy.
    /// </param>
    /// <param name="cancellation">Stops the solver.</param>
    /// <exception cref="SosTooLargeException">The program is past the limits on size.</exception>
    public SosSolution Minimize(SosExpression objective, double margin = 0, CancellationToken cancellation = default)
    {
        var solution = Minimize(objective, OptionsFor(margin), cancellation);
        var isDoubtful = solution.Status == SosStatus.Solved
            && !_constraints.All(constraint => Confirmation.Holds(constraint, solution, cancellation));
        return isDoubtful ? solution.AsUndecided() : solution;
    }

    /// <summary>Finds any solution, strictly inside the constraints where there is one.</summary>
    /// <exception cref="SosTooLargeException">The program is past the limits on size.</exception>
    public SosSolution Solve(CancellationToken cancellation = default) => Minimize(0, AnyMargin, cancellation);

    /// <summary>The solver's own opinion, for a caller that has scaled its program and checks what it gets.</summary>
    internal SosSolution Minimize(SosExpression objective, InteriorGap? stopInside, CancellationToken cancellation) =>
        Minimize(objective, new SdpOptions { StopInside = stopInside, IsWellScaled = true }, cancellation);

    /// <summary>The same, from a start of about the solution's size.</summary>
    internal SosSolution Minimize(
        SosExpression objective, InteriorGap stopInside, StartingPoint start, CancellationToken cancellation)
    {
        var options = new SdpOptions { StopInside = stopInside, IsWellScaled = true, NearStart = start };
        return Minimize(objective, options, cancellation);
    }

    /// <summary><see cref="Solve"/> without the <see cref="Confirmation"/>.</summary>
    internal SosSolution SolveUnconfirmed(CancellationToken cancellation) =>
        Minimize(0, OptionsFor(AnyMargin), cancellation);

    internal void SetObjective(SosExpression objective)
    {
        if (objective.Degree > 0)
        {
            throw new ArgumentException(
                "The objective must be a number, not a polynomial in the variables.", nameof(objective));
        }

        if (_hasObjective)
        {
            throw new InvalidOperationException("This program has been solved. Build a new one for another objective.");
        }

        _hasObjective = true;
        foreach (var (unknown, factor) in objective.Parts)
        {
            Problem.AddObjectiveCoefficient(unknown, factor[Monomial.One]);
        }
    }

    /// <summary>
    /// Every step that makes the problem larger goes through here, so that callers meet one kind of refusal.
    /// </summary>
    private static T WithinLimits<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (SdpTooLargeException tooLarge)
        {
            throw new SosTooLargeException($"its SDP needs {tooLarge.Excess}", tooLarge);
        }
    }

    private static SdpOptions OptionsFor(double margin) =>
        new() { StopInside = margin > 0 ? new InteriorGap(margin, margin * LeastOptimum) : null };

    private SosSolution Minimize(SosExpression objective, SdpOptions options, CancellationToken cancellation)
    {
        SetObjective(objective);
        return new SosSolution(WithinLimits(() => SdpSolver.Solve(Problem, options, cancellation)), objective);
    }

    private SosConstraint Require(
        SosExpression expression,
        IReadOnlyList<Polynomial<double>> on,
        IReadOnlyList<Polynomial<double>> zero,
        SosShape shape) => WithinLimits(() => AddCertificate(expression, on, zero, shape));

    private SosConstraint AddCertificate(
        SosExpression claimed,
        IReadOnlyList<Polynomial<double>> on,
        IReadOnlyList<Polynomial<double>> zero,
        SosShape shape)
    {
        var (equalities, raised) = zero.Count == 0 ? ([], shape) : Equality.Declare(this, claimed, on, zero, shape);
        var expression = equalities.Aggregate(claimed, (rest, equality) => rest - equality.Product);
        var support = expression.Support();
        var layout = GramLayout.For(support, on, raised);
        Problem.Reserve(support.Count + layout.Targets.Sum(targets => (long)targets.Length) + SpareTerms);
        var constraint = new SosConstraint(claimed, on, layout, Equations, _blocks)
        {
            Equalities = equalities,
            Shape = shape,
        };
        var known = new double[layout.Equations];
        foreach (var (monomial, coefficient) in expression.Known.Terms)
        {
            known[layout.EquationOf(monomial)] = coefficient;
        }

        Array.ForEach(known, value => AddEquation(value));
        AddUnknowns(expression, monomial => constraint.FirstEquation + layout.EquationOf(monomial));
        for (var b = 0; b < layout.Blocks.Length; b++)
        {
            var block = layout.Blocks[b];
            AddBlock(block.Basis.Length, block.Weight(on), layout.Targets[b], constraint.FirstEquation);
        }

        _constraints.Add(constraint);
        return constraint;
    }

    // Each equation reads: the squares' coefficient − the unknowns' coefficient = the known coefficient.
    private int AddEquation(double known)
    {
        Equations++;
        return Problem.AddConstraint(known);
    }

    private void AddUnknowns(SosExpression expression, Func<Monomial, int> equationOf)
    {
        foreach (var (unknown, factor) in expression.Parts)
        {
            foreach (var (monomial, coefficient) in factor.Terms)
            {
                Problem.AddCoefficient(equationOf(monomial), unknown, -coefficient);
            }
        }
    }

    private void AddBlock(int size, Polynomial<double> weight, int[] targets, int firstEquation)
    {
        var block = Problem.AddBlock(size);
        _blocks++;
        var next = 0;
        for (var b = 0; b < size; b++)
        {
            for (var a = 0; a <= b; a++)
            {
                foreach (var term in weight.Terms)
                {
                    Problem.AddEntry(firstEquation + targets[next++], block, a, b, term.Coefficient);
                }
            }
        }
    }
}
