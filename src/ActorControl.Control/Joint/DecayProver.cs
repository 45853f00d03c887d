using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>A proof that V falls at a rate, down to a floor.</summary>
internal sealed record ProvedDecay(JointProof Proof, double Rate, double Floor);

/// <summary>
/// Proves that a finished V falls, from the very polynomials that the exact check will use. It finds the best rate or,
/// where tolerances move the equilibrium, the lowest floor.
/// </summary>
internal sealed class DecayProver
{
    /// <summary>The shares of the optimum that are given up for a proof well inside the cone.</summary>
    private static readonly double[] Gaps = [5e-3, 1e-4, 0.5];

    private readonly LmiProgram _program = new();
    private readonly JointNetwork _network;
    private readonly JointPoint _point;
    private readonly JointProof _proof;
    private readonly JointEquations _equations;
    private readonly ClosedLoop _loop;
    private readonly Coordinates _coordinates;
    private readonly double[] _domainUnits;
    private readonly (SosExpression Value, LmiBlock Block)?[] _multipliers;
    private readonly Dictionary<int, SosExpression> _lags, _pushes;
    private readonly ImmutableArray<LmiBlock> _blocks;
    private readonly SosExpression _rate, _objective;

    public DecayProver(
        JointNetwork network, JointPoint point, JointFunction function, JointProof proof, ControlLaw[] laws)
    {
        (_network, _point, _loop) = (network, point, new ClosedLoop(network, point));
        var pushing = network.Pushes.Where(error => point.PushRate > 0 && _loop.ScaleOf(error) > 0).ToArray();
        var margins = MarginProof.None with
        {
            Gain = point.Margins.Gain.RoundUp(),
            Lag = point.Lag,
            Pushes = pushing.ToImmutableSortedDictionary(error => error, _ => 0.0),
        };
        _proof = proof with { Margins = margins };
        _equations = new JointEquations(network.Whole, function, laws, _proof);

        double UnitOf(Channel channel) =>
            channel.Form is { } form ? proof.Reaches[form].Value : laws.First(law => law.State == channel.Input).Bound;
        (int Variable, double Unit)[] units =
        [
            .. network.Whole.States.Concat(pushing).Select(variable => (variable, _loop.ScaleOf(variable))),
            .. _equations.Channels.Select(channel => (channel.Variable, UnitOf(channel))),
            .. _equations.Lags.Select(lag => (lag.Variable, UnitOfLag(lag.Input))),
        ];
        _coordinates = new Coordinates([.. units.Select(each => each.Variable)], [.. units.Select(each => each.Unit)]);
        _domainUnits = [.. _equations.Channels.Select(UnitOf), .. proof.Reaches.Select(reach => reach.Value)];
        _multipliers =
            [.. _equations.Channels.Select(_ => NewNumber()), .. proof.Reaches.Select((_, k) => NewQuadratic(k))];
        _lags = _equations.Lags.ToDictionary(lag => lag.Input, lag => NewWeight(_loop.Rate, UnitOfLag(lag.Input)));
        _pushes = pushing.ToDictionary(error => error, error => NewWeight(point.PushRate, _loop.ScaleOf(error)));

        _rate = point.TargetRate * _program.NewScalar();
        var floor = SosExpression.Sum(
            _pushes.Select(push => Math.Pow(_loop.ScaleOf(push.Key), 2) / point.PushRate * push.Value));
        _objective = pushing.Length > 0 ? floor : -1 / point.TargetRate * _rate;
        RequireLimits(floor);
        _blocks = DecayInequality.Require(_program, network, Slack());
    }

    public IEnumerable<ProvedDecay> Prove(CancellationToken cancellation) =>
        Gaps.Select(gap => Rounded(_program.Minimize(_objective, new InteriorGap(gap, 1e-12), cancellation)))
            .OfType<ProvedDecay>();

    /// <summary>In the program the rate is the whole one, less what is set aside for the pushes.</summary>
    private void RequireLimits(SosExpression floor)
    {
        var (least, target) = (_network.Model.Design.MinDecayRate.ToDouble(), _point.TargetRate);
        var forRounding = _pushes.Count > 0
            ? 0
            : _equations.Allowance(_proof.Margins, 1, Rounding.Floor)!.Value.RoundUp();
        _program.RequireAtMost((((1 + JointSettings.Margin) * least) + forRounding) / target, 1 / target * _rate);
        if (_point.Lag > 0)
        {
            _program.RequireAtMost(
                1 / target * _rate, ((_point.MostRate / JointSettings.LagPadding) - _point.PushRate) / target);
        }

        if (_pushes.Count > 0)
        {
            _program.RequireAtMost(floor, (1 - JointSettings.Margin) * _point.Margins.MaxFloor.ToDouble());
        }
    }

    private SosExpression Slack()
    {
        Polynomial<double> Scaled(Polynomial<Rational> exact) =>
            _coordinates.ToScaled(exact.ToDouble(), 1 / _loop.Rate);
        Polynomial<double> Square(int variable) => Scaled(Polynomial<Rational>.Of(Monomial.Of(variable, variable), 1));
        SosExpression Weighted(Polynomial<Rational> constraint, int k) => _multipliers[k] is var (multiplier, _)
            ? multiplier * (_loop.Rate / Math.Pow(_domainUnits[k], 2) * Scaled(constraint))
            : 0;

        return SosExpression.Sum([
            -Scaled(_equations.Change),
            -((_rate + _point.PushRate) * Scaled(_equations.Upper)),
            .. _equations.Domain.Select((constraint, k) => -Weighted(constraint, k)),
            .. _equations.Lags.Select(lag => -(_lags[lag.Input] * Scaled(lag.Constraint))),
            .. _pushes.Select(push => push.Value * Square(push.Key)),
        ]);
    }

    private ProvedDecay? Rounded(LmiSolution solution)
    {
        SquareSum?[] FactorOf((SosExpression, LmiBlock Block)? multiplier) =>
            multiplier is { Block: var block } ? [solution.WholeSquares(block)] : [];
        ImmutableSortedDictionary<int, double> Numbers(Dictionary<int, SosExpression> weights) =>
            weights.ToImmutableSortedDictionary(each => each.Key, each => solution.Number(each.Value));

        var (squares, factors) = (_blocks.Select(solution.Squares).ToArray(), _multipliers.Select(FactorOf).ToArray());
        if (squares.Concat(factors.SelectMany(all => all)).Contains(null) || !(solution.Number(_rate) > 0))
        {
            return null;
        }

        var scaled = new NonNegativityProof(
            [.. squares.OfType<SquareSum>()], [.. factors.Select(all => all.OfType<SquareSum>().ToImmutableArray())]);
        var decay = _coordinates.ToModel(scaled, _loop.Rate, [.. _domainUnits.Select(unit => unit * unit)]);
        var margins = _proof.Margins with { Lags = Numbers(_lags), Pushes = Numbers(_pushes) };

        // The floor is raised a little, so that the pushes' rate covers the rounding too.
        var pushed = _pushes.Count == 0 ? 0 : _equations.ConstantPush(margins).RoundUp() / _point.PushRate;
        var floor = Math.Max(Rounding.Floor, (1 + (JointSettings.Margin / 2)) * pushed);
        var allowance = _pushes.Count > 0 ? _point.PushRate : _equations.Allowance(margins, 1, floor)!.Value.RoundUp();
        var proof = _proof with { Decay = decay, Margins = margins, Allowance = allowance };
        return new(proof, solution.Number(_rate) - (allowance - _point.PushRate), allowance > 0 ? floor : 0);
    }

    private double UnitOfLag(int input)
    {
        var position = _network.Inputs.Select(each => each.Input.Variable).ToList().IndexOf(input);
        return _loop.Channels.First(channel => channel.Key == (ChannelKind.Lag, position)).Unit;
    }

    /// <summary>
    /// The weight, in the model's units, of the square of a variable, which is of order 1 in the program.
    /// </summary>
    private SosExpression NewWeight(double rate, double unit) => rate / (unit * unit) * _program.NewNonNegative();

    private (SosExpression, LmiBlock)? NewNumber()
    {
        var value = _program.NewScalar();
        return (value, _program.RequireSquares(value, [[Monomial.One]])[0]);
    }

    /// <summary>Only the reach of a state in a polynomial term needs a multiplier.</summary>
    private (SosExpression, LmiBlock)? NewQuadratic(int form)
    {
        if (!_network.PolynomialStates.Any(state => _network.Whole.FormOf(state) == form))
        {
            return null;
        }

        var value = _program.NewQuadratic(_network.Whole.States);
        return (value, _program.RequireSquares(value, _network.Whole.States));
    }
}
