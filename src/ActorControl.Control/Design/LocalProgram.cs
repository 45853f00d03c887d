using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Design;

/// <summary>An input's unknown law and bound.</summary>
/// <param name="Input">The input.</param>
/// <param name="Law">u.</param>
/// <param name="Bound">U.</param>
/// <param name="Upper">U − u ≥ 0.</param>
/// <param name="Lower">U + u ≥ 0; null where it is the mirror image of <paramref name="Upper"/>.</param>
internal sealed record UnknownLaw(
    Input Input, SosExpression Law, SosExpression Bound, SosConstraint Upper, SosConstraint? Lower);

/// <summary>
/// The paper's local problem, in a neighbourhood's natural units:
/// <code>
/// minimise    Σ_k U_k
/// subject to  Σ_j a_j·W_j − ∇W_0·(f + g·u) ≥ 0     where every W_j ≤ 1, for every value of the channels
///             |u_k| ≤ U_k                          where W_0 ≤ 1
///             a_j ≥ 0 for each neighbour j, and the policy's conditions on the row a.
/// </code>
/// </summary>
internal sealed class LocalProgram
{
    /// <summary>The scaled effort below which the solver cannot tell an input from none.</summary>
    public const double EffortResolution = 5e-6;

    // Keeps an unlimited input finite while the shortfall is minimised.
    private const double ElasticEffortWeight = 1e-3;

    // Rounding the row must not take the decay rate below the one asked for.
    private const double DecayAllowance = 1 + 1e-6;

    // In natural units the Gram matrices and their prices are about this large. Starting there saves a third of a
    // solve.
    private static readonly StartingPoint Start = new(Primal: 0.1, Dual: 0.3);

    private readonly SosProgram _program = new();

    public LocalProgram(Neighbourhood neighbourhood, Attempt attempt)
    {
        (Neighbourhood, Attempt) = (neighbourhood, attempt);
        var functions = neighbourhood.Functions;
        Domain = [.. functions.Select(function => 1.0 - function), .. neighbourhood.Scaled.Constraints];
        Row = [.. functions.Select((_, j) => j == 0 ? -_program.NewNonNegative() : _program.NewNonNegative())];
        Laws = [.. attempt.Inputs.Select(DeclareLaw)];
        Shortfall = attempt.Elastic ? _program.NewNonNegative() : 0;

        var bound = SosExpression.Sum(Row.Zip(functions, (a, function) => a * function)) + (Shortfall * functions[0]);
        var feedback = SosExpression.Sum(Laws.Select(law => law.Law * Gain(law.Input)));
        var rate = neighbourhood.Drift + (neighbourhood.Allowance * functions[0]) + feedback;
        Comparison = attempt.Linearised
            ? _program.RequireNonNegative((bound - rate).Apply(part => part.Where(monomial => monomial.Degree == 2)))
            : _program.RequireNonNegative(bound - rate, on: Domain, ShapeOf(neighbourhood, attempt));
        RequireStableRow();

        EffortUnit = Laws.Select(law => neighbourhood.InputUnit(law.Input)).DefaultIfEmpty(1).Max();
        var effort = SosExpression.Sum(Laws.Select(law => neighbourhood.InputUnit(law.Input) / EffortUnit * law.Bound));
        Objective = attempt.Elastic ? Shortfall + (ElasticEffortWeight * effort) : effort;
    }

    public Neighbourhood Neighbourhood { get; }

    public Attempt Attempt { get; }

    /// <summary>1 − W_j by member, and then the channels' constraints.</summary>
    public ImmutableArray<Polynomial<double>> Domain { get; }

    /// <summary>a_j, by member.</summary>
    public ImmutableArray<SosExpression> Row { get; }

    public ImmutableArray<UnknownLaw> Laws { get; }

    /// <summary>What an elastic attempt adds to a_0.</summary>
    public SosExpression Shortfall { get; }

    public SosConstraint Comparison { get; }

    /// <summary>The size, in the model's units, of a scaled total effort of 1.</summary>
    public double EffortUnit { get; }

    public int Equations => _program.Equations;

    private SosExpression Objective { get; }

    /// <summary>The family of certificates that the attempt searches.</summary>
    public static SosShape ShapeOf(Neighbourhood neighbourhood, Attempt attempt)
    {
        var functionDegree = neighbourhood.Functions.Max(function => function.Degree);
        var pushDegree = neighbourhood.Functions[0].Degree - 1 + attempt.ControlDegree + neighbourhood.GainDegree;
        var lawDegree = attempt.Inputs.IsEmpty ? 0 : pushDegree;
        var degree = Math.Max(functionDegree, Math.Max(neighbourhood.Drift.Degree, lawDegree));

        // A quadratic inequality that holds near the origin holds everywhere; any other needs multipliers.
        degree = degree == 2 ? 2 : Math.Max(degree + (degree % 2), functionDegree + 2);
        var controlDegree = attempt.Inputs.IsEmpty ? 0 : attempt.ControlDegree;
        return new SosShape
        {
            Degree = degree + attempt.ExtraDegree,
            Groups = attempt.Blocks == Blocks.Pairs ? neighbourhood.Pairs
                : neighbourhood.HasChannels ? [neighbourhood.Scaled.StateVariables]
                : [],
            Spokes = attempt.Blocks == Blocks.Star ? neighbourhood.OtherVariables : [],
            LinearVariables = attempt.Lean ? neighbourhood.LinearlyCoupled() : [],
            ExtraBlocks = neighbourhood.Scaled.ChannelBlocks(
                neighbourhood.Members.Length, neighbourhood.Functions[0].Degree, controlDegree),
        };
    }

    public LocalSolution Solve(CancellationToken cancellation)
    {
        var gap = new InteriorGap(Attempt.Margin, EffortResolution);

        // The other attempts follow a failure, and their solutions have no usual size.
        var isUsual = Attempt is { Linearised: false, Elastic: false, Limited: false };
        var solution = isUsual
            ? _program.Minimize(Objective, gap, Start, cancellation)
            : _program.Minimize(Objective, gap, cancellation);
        return new(this, solution);
    }

    public SdpProblem ToSdp()
    {
        _program.SetObjective(Objective);
        return _program.Problem;
    }

    /// <summary>What a unit of input adds to dW_0/dt.</summary>
    public Polynomial<double> Gain(Input input) =>
        Neighbourhood.Functions[0].DerivativeAlong(Neighbourhood.OwnVariables, Neighbourhood.GainsOf(input));

    private UnknownLaw DeclareLaw(Input input)
    {
        var own = Neighbourhood.Functions[0];
        var isOdd = Attempt.ControlDegree == 1 || Neighbourhood.IsMirrorSymmetric();
        var monomials = Monomial.All(Neighbourhood.OwnVariables, 1, Attempt.ControlDegree);
        var terms = monomials.Where(term => !isOdd || term.Degree % 2 == 1);
        var law = _program.NewPolynomial(terms);
        var bound = _program.NewNonNegative();
        if (Attempt.Limited && input.Limit is { } limit)
        {
            _program.RequireAtMost(bound, limit.ToDouble() / Neighbourhood.InputUnit(input));
        }

        // For a quadratic function a constant multiplier gives a linear law's exact bound.
        var shape = new SosShape { Degree = own.Degree == 2 ? 0 : own.Degree + 2 };
        var isSymmetric = isOdd && own.Terms.All(term => term.Monomial.Degree % 2 == 0);
        return new UnknownLaw(
            input,
            law,
            bound,
            _program.RequireNonNegative(bound - law, on: [Domain[0]], shape),
            isSymmetric ? null : _program.RequireNonNegative(bound + law, on: [Domain[0]], shape));
    }

    private void RequireStableRow()
    {
        var decay = Neighbourhood.MinDecayRate * DecayAllowance;
        double[] levels = [.. Neighbourhood.Members.Select(member => member.Level)];
        Neighbourhood.Problem.Method.Constrain(_program, Row, levels, decay);
    }
}
