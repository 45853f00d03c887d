using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>
/// The V of a <see cref="JointProgram"/>. Its unknowns are the parts of V_low and the weights of the integrals, from
/// which the polynomial part and V_high follow.
/// </summary>
internal sealed class UnknownFunction
{
    /// <summary>
    /// The most that an integral's uncertainty may be, beside the level. It only keeps the program bounded.
    /// </summary>
    private const double MostWeight = 10;

    private readonly JointNetwork _network;
    private readonly JointPoint _point;
    private readonly ClosedLoop _loop;
    private readonly UnknownMoves _moves;
    private readonly List<SosExpression> _parts = [];
    private readonly List<Integral> _integrals = [];
    private readonly SosExpression _polynomial;

    public UnknownFunction(
        LmiProgram program, JointNetwork network, JointPoint point, ClosedLoop loop, UnknownMoves moves, Aim aim,
        double trust)
    {
        (_network, _point, _loop, _moves) = (network, point, loop, moves);
        foreach (var (k, clique) in network.Cliques.Index())
        {
            var part = program.NewQuadratic(clique.Variables);
            var (partBefore, before) = (loop.Scaled(point.Lower.Parts[k]), loop.Scaled(point.Lower.LowerBound(k)));
            _parts.Add(part);
            program.RequireSquares(1 / (1 + trust) * (partBefore + (trust * before) - part), clique.Variables);
            if (aim.IsLinear)
            {
                // With no reach to hold it up, V would shrink only to make its shortfall look small.
                program.RequireSquares(part - partBefore, clique.Variables);
                continue;
            }

            var inherited = program.NewQuadratic(clique.Shared);
            LowerBounds.Add(part + inherited);
            program.RequireSquares(LowerBounds[k] - (1 / (1 + trust) * before), clique.Variables);
            if (clique.Parent is { } parent)
            {
                program.RequireSquares(part, clique.Variables);
                program.RequireSquares(LowerBounds[parent] - inherited, network.Cliques[parent].Variables);
            }
        }

        List<SosExpression> below = [], width = [];
        foreach (var channel in loop.Channels.Where(channel => !aim.IsLinear && channel.Kind == ChannelKind.Term))
        {
            var term = network.Channels[channel.Index].Term;
            if (point.Sectors.Terms[term].Mean is { } mean)
            {
                var (up, down, unit) =
                    (program.NewNonNegative(), program.NewNonNegative(),
                        1 / (channel.Sector.Radius * channel.Unit * channel.Unit));
                program.RequireAtMost(up + down, MostWeight);
                _integrals.Add(new Integral(term, channel, unit * up, unit * down));
                var (low, high) = EndsOf(_integrals[^1], mean);
                below.Add(low * (0.5 * channel.Bound * channel.Bound));
                width.Add((high - low) * (0.5 * channel.Bound * channel.Bound));
            }
        }

        _polynomial = SosExpression.Sum(_parts) - SosExpression.Sum(below);
        Upper = SosExpression.Sum([.. _parts, .. width]);
    }

    /// <summary>For each clique, a lower bound on V in its variables.</summary>
    public List<SosExpression> LowerBounds { get; } = [];

    /// <summary>V_high.</summary>
    public SosExpression Upper { get; }

    /// <summary>dV/dt, with the change in the laws to first order.</summary>
    public SosExpression Change()
    {
        var before = _loop.Scaled(_point.Polynomial);
        var integrands = _integrals.SelectMany(
            integral => integral.Channel.Bound.Terms,
            (integral, term) =>
                (State: term.Monomial.Factors[0], Value: WeightBefore(
                    integral).Net * term.Coefficient * integral.Channel.Summand))
            .ToLookup(each => each.State, each => each.Value);
        Polynomial<double> Slope(int state) =>
            integrands[state].Aggregate(before.Derivative(state), (sum, value) => sum + value);
        Polynomial<double> Gain(int input) =>
            _loop.Gains[input].Aggregate(Polynomial<double>.Zero, (sum, each) => sum + (Slope(each.State) * each.Gain));

        return SosExpression.Sum([
            _polynomial.Apply(_loop.ChangeOf),
            .. _integrals.Select(
                each => (each.Up - each.Down) * (each.Channel.Summand * _loop.ChangeOf(each.Channel.Bound))),
            .. _moves.LawChanges.Select(change => change.Value * Gain(change.Key)),
        ]);
    }

    /// <summary>Upper bounds on V at the start, and at the least extent along each axis.</summary>
    public IEnumerable<SosExpression> AtStarts()
    {
        SosExpression IntegralAtStart(Integral integral)
        {
            var (end, mean) =
                (integral.Channel.Bound.Evaluate(_loop.ScaledStart), _network.StartMeans[integral.Term]!.Value);
            var form = _network.Channels[integral.Channel.Index].Form!.Value;
            var isWithinReach = Math.Abs(end) < _point.Sectors.Reaches[form];

            // While the set is too small for the start, V_high stands in, which scales as the set does.
            return end * end / 2 * (isWithinReach
                ? (mean.High * integral.Up) - (mean.Low * integral.Down)
                : EndsOf(integral, _point.Sectors.Terms[integral.Term].Mean!.Value).High);
        }

        var diagonal = Upper.Coefficients();
        SosExpression OnAxis(int state) =>
            Math.Pow(_network.LeastExtent(state) / _loop.ScaleOf(state), 2) * diagonal(Monomial.Of(state, state));

        var atStart = _polynomial.Apply(part => part.Evaluate(_loop.ScaledStart));
        var withIntegrals = SosExpression.Sum([atStart, .. _integrals.Select(IntegralAtStart)]);
        return [withIntegrals, .. _network.Whole.States.Select(OnAxis)];
    }

    /// <summary>The point with this V; null if rounding has left it short of positive definite.</summary>
    public JointPoint? Read(LmiSolution solution, JointPoint point) =>
        CliqueForms.Of(_network.Cliques, _parts.Select(part => _loop.ToModel(solution.Value(part)))) is { } lower
            ? point with
            {
                Lower = lower,
                Polynomial = _loop.ToModel(solution.Value(_polynomial)),
                Weights = _integrals.ToImmutableDictionary(
                    each => each.Term, each => new SplitWeight(solution.Number(each.Up), solution.Number(each.Down))),
            }
            : null;

    private SplitWeight WeightBefore(Integral integral) => _point.Weights.GetValueOrDefault(integral.Term);

    /// <summary>
    /// The least and the most that the weighted integral over y²/2 can be, with the reach's change to first order.
    /// </summary>
    private (SosExpression Low, SosExpression High) EndsOf(Integral integral, Sector mean)
    {
        var (up, down) = WeightBefore(integral);
        var lowMove = _moves.ChangeOf(integral.Term, sectors => (sectors.Mean ?? mean).Low);
        var highMove = _moves.ChangeOf(integral.Term, sectors => (sectors.Mean ?? mean).High);
        return (
            (mean.Low * integral.Up) - (mean.High * integral.Down) + (up * lowMove) - (down * highMove),
            (mean.High * integral.Up) - (mean.Low * integral.Down) + (up * highMove) - (down * lowMove));
    }

    private sealed record Integral(int Term, ScaledChannel Channel, SosExpression Up, SosExpression Down);
}
