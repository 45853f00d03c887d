using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Polytope;

/// <summary>A solution of a <see cref="PolytopeProgram"/>, with level 1.</summary>
/// <param name="Function">V.</param>
/// <param name="Ranges">By angle, the faces after their moves, and the constraint.</param>
/// <param name="Rests">By angle, κ − a: the factor of y² in what the rest of V adds on its faces.</param>
internal sealed record PolytopeStep(
    LureFunction Function, ImmutableArray<AngleRange> Ranges, ImmutableArray<double> Rests);

/// <summary>
/// The search for V on a polytope. For each angle y, let g be its potential in V, and w its terms' changes.
/// <code>
/// minimise    the largest V at some states
/// subject to  −dV/dt − rate·V_low − Σ q(y, w) ≥ 0     for all x and w, where V_low = xᵀ·P·x + Σ a·y²
///             q(y, w(y)) ≥ 0 and g(y) ≥ a·y²          between each angle's faces
///             V_low ≥ κ·y² ≥ 0, (κ − a)·y² + g(y) ≥ 1 on them
/// </code>
/// With the faces fixed this is convex. After a first solution they may move too, with their effect to first order.
/// </summary>
internal sealed class PolytopeProgram
{
    /// <summary>The rate of V_low over the model's least: the proof needs twice that rate, and of V_high.</summary>
    private const double RateFactor = 20;

    /// <summary>The check's boxes are widened by this, which covers the solver's error in the constraints.</summary>
    private const double BoxMargin = 1e-5;

    /// <summary>
    /// The weight of V's trace in the objective, which bounds V in the directions that do not matter.
    /// </summary>
    private const double TraceWeight = 1e-4;

    /// <summary>The relative change of an angle over which a slope is measured.</summary>
    private const double Probe = 1e-3;

    /// <summary>Keeps a near face from moving across the equilibrium.</summary>
    private const double MostStretch = 0.5;

    /// <summary>
    /// g(y)/y² is smooth, so a is bounded at few points on each side. The level is recomputed anyway.
    /// </summary>
    private const int MeanPoints = 3;

    private readonly LmiProgram _program = new();
    private readonly SinusoidNetwork _network;
    private readonly ScaledSinusoids _scaled;
    private readonly PolytopeStep? _before;
    private readonly SosExpression _polynomial;
    private readonly SosExpression[] _weights;
    private readonly Unknowns[] _angles;

    /// <summary>The program with these faces fixed.</summary>
    public PolytopeProgram(ScaledSinusoids scaled, ImmutableArray<AngleRange> ranges)
        : this(scaled, ranges, before: null, trust: 0)
    {
    }

    /// <summary>The program in which each face of a solution may move by so many radians.</summary>
    public PolytopeProgram(ScaledSinusoids scaled, PolytopeStep before, double trust)
        : this(scaled, before.Ranges, before, trust)
    {
    }

    private PolytopeProgram(
        ScaledSinusoids scaled, ImmutableArray<AngleRange> ranges, PolytopeStep? before, double trust)
    {
        (_network, _scaled, _before) = (scaled.Network, scaled, before);
        _polynomial = _program.NewQuadratic(_network.Whole.States);
        _weights = [.. _network.Whole.Terms.Select(_ => _program.NewScalar())];
        _angles = [.. _network.Angles.Select((angle, k) => new Unknowns(
            k,
            angle,
            ranges[k],
            Mean: _program.NewScalar(),
            Curvature: _program.NewNonNegative(),
            Constraint: [.. scaled.ProductsOf(angle).Select(_ => _program.NewScalar())],
            Stretches: [NewStretch(trust / -ranges[k].Low), NewStretch(trust / ranges[k].High)]))];

        var lower = SosExpression.Sum([_polynomial, .. _angles.Select(each => each.Mean * each.Angle.Value.Pow(2))]);
        RequireDecay(lower);
        RequireCurvatures(lower);
        Array.ForEach(_angles, RequireConstraint);
        Array.ForEach(_angles, RequireFaces);
    }

    /// <summary>Null if the solver found no solution.</summary>
    /// <param name="targets">Groups of deviations. The objective adds up the largest V of each.</param>
    /// <param name="gap">How near the optimum to get.</param>
    /// <param name="cancellation">Stops the solver.</param>
    public PolytopeStep? Solve(IReadOnlyList<double[][]> targets, InteriorGap gap, CancellationToken cancellation)
    {
        var diagonal = _polynomial.Coefficients();
        var trace = SosExpression.Sum(_network.Whole.States.Select(state => diagonal(Monomial.Of(state, state))));
        var objective =
            SosExpression.Sum([TraceWeight * trace, .. targets.Select(group => 1.0 / targets.Count * Largest(group))]);
        var solution = _program.Minimize(objective, gap, cancellation);
        AngleRange RangeOf(Unknowns each) => new(
            each.Range.Low * (1 + solution.Number(each.Stretch(-1))),
            each.Range.High * (1 + solution.Number(each.Stretch(1))),
            [.. each.Constraint.Select(coefficient => _scaled.Rate * solution.Number(coefficient))]);

        return !solution.IsSolved ? null : new(
            new(_scaled.ToModel(solution.Value(_polynomial)), [.. _weights.Select(solution.Number)]),
            [.. _angles.Select(RangeOf)],
            [.. _angles.Select(each => solution.Number(each.Curvature - each.Mean))]);
    }

    private static SosExpression Dot(IEnumerable<double> factors, IEnumerable<SosExpression> unknowns) =>
        SosExpression.Sum(factors.Zip(unknowns, (factor, unknown) => factor * unknown));

    private static IEnumerable<double> ProductsAt(IEnumerable<double> secants) =>
        Slab.Products([1, .. secants], (double a, double b) => a * b);

    /// <summary>The share by which a face moves outwards.</summary>
    private SosExpression NewStretch(double most)
    {
        if (_before is null)
        {
            return 0;
        }

        var move = _program.NewScalar();
        _program.RequireAtMost(move, 1);
        _program.RequireAtMost(-1, move);
        return Math.Min(most, MostStretch) * move;
    }

    /// <summary>What the move of y's face adds to a function of y that the last solution gives.</summary>
    private SosExpression Moved(Unknowns each, double y, Func<PolytopeStep, double, double> valueOf) => _before is null
        ? 0
        : (valueOf(_before, y * (1 + Probe)) - valueOf(_before, y)) / Probe * each.Stretch(Math.Sign(y));

    private SosExpression Potential(Angle angle, double y) =>
        Dot(angle.Integrals(y), angle.Sinusoids.Terms.Select(term => _weights[term]));

    private SosExpression Largest(double[][] states)
    {
        var largest = _program.NewNonNegative();
        foreach (var state in states)
        {
            var potentials = _network.Angles.Select(angle => Potential(angle, angle.Value.Evaluate(k => state[k])));
            var quadratic = _polynomial.Apply(part => part.Evaluate(k => state[k] / _scaled.Scales[k]));
            _program.RequireAtMost(SosExpression.Sum([quadratic, .. potentials]), largest);
        }

        return largest;
    }

    private void RequireDecay(SosExpression lower)
    {
        var states = _network.Whole.States;
        List<SosExpression> slack =
        [
            -_polynomial.DerivativeAlong(states, _scaled.Field),
            -RateFactor * _network.Model.Design.MinDecayRate.ToDouble() / _scaled.Rate * lower,
        ];
        foreach (var each in _angles)
        {
            var turning = each.Angle.Value.DerivativeAlong(states, _scaled.Field);
            slack.AddRange(
                each.Angle.Sinusoids.Terms.Select(term => _weights[term] * -(_scaled.ChannelOf(term) * turning)));
            slack.AddRange(
                each.Constraint.Zip(_scaled.ProductsOf(each.Angle), (unknown, product) => unknown * -product));
        }

        _program.RequireSquares(SosExpression.Sum(slack), Enumerable.Range(0, states.Length + _weights.Length));
    }

    // One form in the angles' states stands between V_low and each κ·y², which keeps the many blocks small.
    private void RequireCurvatures(SosExpression lower)
    {
        var between = _program.NewQuadratic(_scaled.AngleStates);
        _program.RequireSquares(lower - between, _network.Whole.States);
        foreach (var each in _angles)
        {
            _program.RequireSquares(between - (each.Curvature * each.Angle.Value.Pow(2)), _scaled.AngleStates);
        }
    }

    private void RequireConstraint(Unknowns each)
    {
        double Before(PolytopeStep step, double y) => ProductsAt(each.Angle.Secants(y))
            .Zip(step.Ranges[each.Index].Constraint, (product, coefficient) => product * coefficient / _scaled.Rate)
            .Sum();

        foreach (var (y, secants) in SecantHull.Of(each.Angle, each.Range, BoxMargin))
        {
            _program.RequireAtMost(0, Dot(ProductsAt(secants), each.Constraint) + Moved(each, y, Before));
        }

        var terms = each.Angle.Sinusoids.Terms;
        var inChannels = each.Constraint.Zip(_scaled.ProductsOf(each.Angle), (unknown, product) => unknown * -product);
        _program.RequireSquares(
            SosExpression.Sum(inChannels.Skip(1 + terms.Length)),
            terms.Select(term => _network.Whole.States.Length + term));
    }

    private void RequireFaces(Unknowns each)
    {
        double Before(PolytopeStep step, double y) => each.Angle.Potential(step.Function.Weights, y);

        foreach (var end in new[] { each.Range.Low, each.Range.High })
        {
            var moved = Moved(each, end, (step, y) => (step.Rests[each.Index] * y * y) + Before(step, y));
            _program.RequireAtMost(1, (end * end * (each.Curvature - each.Mean)) + Potential(each.Angle, end) + moved);
            foreach (var y in Enumerable.Range(0, MeanPoints + 1).Select(k => end * Math.Max(k, 0.1) / MeanPoints))
            {
                var mean = 1 / (y * y) * Potential(each.Angle, y);
                _program.RequireAtMost(each.Mean, mean + Moved(each, y, (step, at) => Before(step, at) / (at * at)));
            }
        }
    }

    /// <summary>One angle's a, κ, q, and the stretches of its lower and upper face.</summary>
    private sealed record Unknowns(
        int Index,
        Angle Angle,
        AngleRange Range,
        SosExpression Mean,
        SosExpression Curvature,
        SosExpression[] Constraint,
        SosExpression[] Stretches)
    {
        public SosExpression Stretch(int side) => Stretches[side < 0 ? 0 : 1];
    }
}
