using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>
/// Proves the best rate for a finished V, from the very polynomials that the exact check will use:
/// <code>
/// maximise the rate  subject to  −dV/dt − rate·V_high ≥ 0 on the box, for every value of the channels.
/// </code>
/// </summary>
internal sealed class DecayProver
{
    /// <summary>The shares of the best rate that are given up for a proof well inside the cone.</summary>
    private static readonly double[] Gaps = [5e-3, 0.5];

    private readonly LmiProgram _program = new();
    private readonly JointNetwork _network;
    private readonly JointProof _proof;
    private readonly Coordinates _coordinates;
    private readonly (SosExpression Value, LmiBlock Block)?[] _multipliers;
    private readonly ImmutableArray<LmiBlock> _blocks;
    private readonly SosExpression _rate;
    private readonly double[] _units;
    private readonly double _unitOfRate, _targetRate;

    public DecayProver(
        JointNetwork network, JointPoint point, JointFunction function, JointProof proof, ControlLaw[] laws)
    {
        double[] reaches = [.. proof.Reaches.Select(reach => reach.Value)];
        var equations = new JointEquations(network.Whole, function, laws, reaches, proof.Terms, proof.Integrals);
        var (loop, channels) = (new ClosedLoop(network, point), equations.Channels);
        var allowance = equations.Allowance(level: 1, Rounding.Floor)!.Value.RoundUp();
        (_network, _proof) = (network, proof with { Allowance = allowance });
        (_unitOfRate, _targetRate) = (loop.Rate, point.TargetRate);

        double UnitOf(Channel channel) => channel.Form is { } form
            ? reaches[form]
            : laws.First(law => channel.Bound.Equals(law.Law.ToExact())).Bound;
        _units = [.. channels.Select(UnitOf), .. reaches];
        _coordinates = new Coordinates(
            [.. network.Whole.States, .. channels.Select(channel => channel.Variable)],
            [.. network.Whole.States.Select(loop.ScaleOf), .. _units[..channels.Count]]);
        _multipliers = [.. channels.Select(_ => NewNumber()), .. reaches.Select((_, form) => NewQuadratic(form))];

        // The rate is in units of the target, and never below what the model asks for.
        _rate = _program.NewScalar();
        _program.RequireAtMost((network.Model.Design.MinDecayRate.ToDouble() + allowance) / _targetRate, _rate);
        var domain = equations.Domain.Zip(_units, (constraint, unit) => Scaled(constraint, 1 / (unit * unit)));
        _blocks = DecayInequality.Require(_program, network, SosExpression.Sum([
            Scaled(equations.Change, -1 / _unitOfRate),
            _rate * Scaled(equations.Upper, -_targetRate / _unitOfRate),
            .. _multipliers.Zip(domain, (multiplier, constraint) => -((multiplier?.Value ?? 0) * constraint)),
        ]));
    }

    public IEnumerable<(JointProof Proof, double Rate)> Prove(CancellationToken cancellation) =>
        Gaps.SelectMany(gap => Rounded(_program.Minimize(-_rate, new InteriorGap(gap, 1e-12), cancellation)));

    private IEnumerable<(JointProof, double)> Rounded(LmiSolution solution)
    {
        SquareSum?[] squares = [.. _blocks.Select(solution.Squares)];
        SquareSum?[][] factors =
            [.. _multipliers.Select(
                each => each is var (_, block) ? [solution.WholeSquares(block)] : (SquareSum?[])[])];
        if (squares.Concat(factors.SelectMany(all => all)).Contains(null))
        {
            yield break;
        }

        var scaled = new NonNegativityProof(
            [.. squares.OfType<SquareSum>()], [.. factors.Select(all => all.OfType<SquareSum>().ToImmutableArray())]);
        var decay = _coordinates.ToModel(scaled, _unitOfRate, [.. _units.Select(unit => unit * unit)]);
        yield return (_proof with { Decay = decay }, (solution.Number(_rate) * _targetRate) - _proof.Allowance);
    }

    private Polynomial<double> Scaled(Polynomial<Rational> exact, double factor) =>
        _coordinates.ToScaled(exact.ToDouble(), factor);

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
