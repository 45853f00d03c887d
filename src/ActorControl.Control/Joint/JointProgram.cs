using ActorControl.Algebra;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>What a joint program minimises: a weighted sum, whose last two terms are penalties.</summary>
/// <param name="Start">The weight of V at the start.</param>
/// <param name="Effort">The weight of the sum of the bounds.</param>
/// <param name="Shortfall">The weight of the rate that is missing.</param>
/// <param name="Excess">The weight of the amount by which V at the start is above the level.</param>
internal sealed record Aim(double Start, double Effort, double Shortfall, double Excess)
{
    /// <summary>Whether the sectors are those of the equilibrium itself, so that no reach or limit counts.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether the laws may change.</summary>
    public bool UsesInputs { get; init; } = true;

    public static double ExcessOf(double startValue) => Math.Max(0, startValue - (1 - (4 * JointSettings.Margin)));

    public double MeritOf(JointNetwork network, JointPoint point) =>
        (Start * point.StartValue) + (Effort * point.EffortIn(network)) + (Shortfall * point.Shortfall)
            + (Excess * ExcessOf(point.StartValue));
}

/// <summary>
/// The joint problem around a point, with level 1:
/// <code>
/// minimise    the aim
/// subject to  −dV/dt − rate·V_high + shortfall·V₀ ≥ 0     on the box, for every value of the channels
///             y² ≤ r²·V_low                               for each form y with its reach r
///             u² ≤ U²·V_low                               for each law u with its bound U
/// </code>
/// With the laws and the reaches fixed this is convex. A step lets them move too, within a trust region, and takes
/// their products with V and with the multipliers to first order.
/// </summary>
internal sealed class JointProgram
{
    /// <summary>
    /// The search needs about three digits of each optimum, and a point well inside is better conditioned.
    /// </summary>
    private static readonly InteriorGap Gap = new(2e-4, 1e-7);

    private readonly LmiProgram _program = new();
    private readonly JointNetwork _network;
    private readonly JointPoint _point;
    private readonly ClosedLoop _loop;
    private readonly Aim _aim;
    private readonly UnknownFunction _function;
    private readonly UnknownMoves _moves;
    private readonly Dictionary<(ChannelKind, int), SosExpression> _channelMultipliers = [];
    private readonly Dictionary<int, SosExpression> _boxMultipliers = [];
    private readonly SosExpression _shortfall, _start, _objective;
    private readonly int _noShortfall, _noExcess;

    /// <param name="network">The equations.</param>
    /// <param name="point">The laws and the reaches, and the V near which to search.</param>
    /// <param name="aim">What to minimise.</param>
    /// <param name="functionTrust">V may grow or shrink by a factor of 1 plus this.</param>
    /// <param name="moveTrust">The share by which the laws and the reaches may move; 0 to fix them.</param>
    public JointProgram(JointNetwork network, JointPoint point, Aim aim, double functionTrust, double moveTrust)
    {
        (_network, _point, _aim, _loop) = (network, point, aim, new ClosedLoop(network, point));
        _moves = new UnknownMoves(_program, network, point, _loop, aim, moveTrust);
        _function = new UnknownFunction(_program, network, point, _loop, _moves, aim, functionTrust);

        // The shortfall is in units of what its penalty makes as large as the objective, if that is less than the
        // rates.
        var unit = Math.Min(1, 1 / (aim.Shortfall * _loop.Rate));
        var missing = _program.NewScalar();
        (_noShortfall, _shortfall) = (_program.RequireAtMost(0, missing), unit * missing);
        RequireDecay();
        RequireReaches();
        _start = point.StartValue * _program.NewScalar();
        Array.ForEach([.. _function.AtStarts()], value =>
            _program.RequireAtMost(1 / point.StartValue * value, 1 / point.StartValue * _start));

        var excess = _program.NewScalar();
        _noExcess = _program.RequireAtMost(0, excess);
        _program.RequireAtMost(aim.Excess > 0 ? _start + Aim.ExcessOf(1) - 1 : excess - 1, aim.Excess > 0 ? excess : 0);
        _objective = SosExpression.Sum([
            aim.Start * _start, aim.IsLinear ? 0 : aim.Effort * Effort(), aim.Shortfall * _loop.Rate * _shortfall,
            aim.Excess * excess]);
        PenaltyUnit = _loop.Rate * unit;
    }

    /// <summary>The rate that a shortfall of 1 in the program stands for.</summary>
    private double PenaltyUnit { get; }

    /// <summary>The best point and what its constraints cost; null if the solver failed.</summary>
    public JointStep? Solve(CancellationToken cancellation)
    {
        var solution = _program.Minimize(_objective, Gap, cancellation);
        if (!solution.IsSolved || _function.Read(solution, _point) is not { } point)
        {
            return null;
        }

        point = point with
        {
            Laws = _moves.Laws(solution),
            Shortfall = Math.Max(0, solution.Number(_shortfall)) * _loop.Rate,
            StartValue = _function.AtStarts().Max(solution.Number),
            PushRate = _point.PushRate * solution.Number(_moves.PushFactor),
            ChannelMultipliers = _loop.Channels.ToImmutableDictionary(
                channel => channel.Key,
                channel => solution.Number(_channelMultipliers[channel.Key]) * _loop.Rate / Math.Pow(channel.Unit, 2)),
            BoxMultipliers = _boxMultipliers.ToImmutableDictionary(
                each => each.Key,
                each => _loop.Rate / Math.Pow(Reach(each.Key), 2) * _loop.ToModel(solution.Value(each.Value))),
        };
        var ratePrice = _aim.Shortfall - (solution.Price(_noShortfall) / PenaltyUnit);
        return new JointStep(point, _moves.Reaches(solution), ratePrice, _aim.Excess - solution.Price(_noExcess));
    }

    private double Reach(int form) => _point.Sectors.Reaches[form];

    private void RequireDecay()
    {
        List<SosExpression> slack =
        [
            -_function.Change(),
            -_point.WholeRate / _loop.Rate * _function.Upper,
            _shortfall * _loop.Scaled(_point.Lower.Sum),
            _point.PushRate > 0 ? Pushes() : 0,
        ];
        foreach (var channel in _loop.Channels)
        {
            var multiplier = _channelMultipliers[channel.Key] = _program.NewNonNegative();
            var before = _point.ChannelMultipliers.GetValueOrDefault(channel.Key) * Math.Pow(
                channel.Unit, 2) / _loop.Rate;
            slack.Add(-(multiplier * channel.Constraint) - (before * _moves.ChangeOfConstraint(channel)));
        }

        foreach (var form in _network.PolynomialStates.Select(_network.Whole.FormOf))
        {
            var multiplier = _boxMultipliers[form] = _program.NewQuadratic(_network.Whole.States);
            _program.RequireSquares(multiplier, _network.Whole.States);
            var scaled = 1 / Reach(form) * _loop.Scaled(_network.Forms[form]);
            var before = _point.BoxMultipliers.GetValueOrDefault(form, Polynomial<double>.Zero);
            var slope = 2 * Reach(form) * Reach(form) / _loop.Rate * _loop.Scaled(before);
            var widening = _moves.LogarithmOfReach(form) * slope;
            slack.Add(-(multiplier * (1.0 - (scaled * scaled))) - widening);
        }

        DecayInequality.Require(_program, _network, SosExpression.Sum(slack));
    }

    /// <summary>Each error δ adds λ·δ² to the decay. The floor is Σ λ over the rate that is spent on them.</summary>
    private SosExpression Pushes()
    {
        var rate = _point.PushRate / _loop.Rate;
        SosExpression[] weights = [.. _network.Pushes.Select(_ => _program.NewNonNegative())];
        var mostFloor = (1 - (4 * JointSettings.Margin)) * _point.Margins.MaxFloor.ToDouble();
        _program.RequireAtMost(SosExpression.Sum(weights), mostFloor * _moves.PushFactor);
        return rate * SosExpression.Sum([
            .. weights.Zip(
                _network.Pushes, (weight, error) => weight * Polynomial<double>.Of(Monomial.Of(error, error), 1)),
            (1 - _moves.PushFactor) * _loop.Scaled(_point.Lower.Sum),
        ]);
    }

    private void RequireReaches()
    {
        foreach (var form in _aim.IsLinear ? [] : _network.BoundedForms)
        {
            var scaled = (1 + JointSettings.Margin) / Reach(form) * _loop.Scaled(_network.Forms[form]);
            var clique = _network.FormCliques[form];
            var slack = _function.LowerBounds[clique] - (_moves.InverseSquareOfReach(form) * (scaled * scaled));
            _program.RequireSquares(slack, _network.Cliques[clique].Variables);
        }
    }

    // By a Schur complement, u² ≤ ν·B exactly when B + 2·z·u + ν·z² ≥ 0. The root of ν is replaced by its tangent
    // above.
    private SosExpression Effort() => SosExpression.Sum([.. _moves.Inputs.Select(input =>
    {
        var (index, law, size) = input;
        var (z, square) = (Polynomial.Variable(_loop.SpareVariable), _program.NewScalar());
        var (limit, clique) = (_network.Inputs[index].Input.Limit, _network.Inputs[index].Clique);
        var slack = _function.LowerBounds[clique] + (law * (2 / size * z)) + (square * (z * z));
        _program.RequireSquares(slack, [.. _network.Cliques[clique].Variables, _loop.SpareVariable]);

        // Far above its size a limit cannot bind, and a bound of that order keeps the program bounded.
        var most = limit is null ? double.PositiveInfinity : (1 - JointSettings.Margin) * limit.Value.ToDouble() / size;
        _program.RequireAtMost(square, Math.Min(most * most, UnknownMoves.MostGrowth));
        var touching = Math.Max(_point.BoundOf(_network, index), UnknownMoves.IdleShare * size);
        return ((size * size / touching * square) + touching) * 0.5;
    })]);
}

/// <summary>The answer of a <see cref="JointProgram"/>.</summary>
/// <param name="Point">
/// The new point. After a step its sectors are still the old ones, and its merit is only predicted.
/// </param>
/// <param name="Reaches">The new reaches.</param>
/// <param name="RatePrice">What a unit of decay rate costs in the aim.</param>
/// <param name="StartPrice">What a unit of room for the start costs in the aim.</param>
internal sealed record JointStep(JointPoint Point, ImmutableArray<double> Reaches, double RatePrice, double StartPrice);
