using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control.Joint;

/// <summary>What a channel stands for.</summary>
internal enum ChannelKind
{
    /// <summary>Where in its sector a summand of a term is.</summary>
    Term,

    /// <summary>How far an input's gain is off.</summary>
    Gain,

    /// <summary>How far a held input is from its law.</summary>
    Lag,
}

/// <summary>
/// A channel in the scaled variables: its summand is Middle·Bound + Radius·Unit·w, with (Unit·w)² ≤ Bound².
/// </summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Index">Its position among the network's channels or, for a margin, its input.</param>
/// <param name="Sector">Its sector.</param>
/// <param name="Bound">The form or the feedback that it multiplies.</param>
/// <param name="Unit">The size of that in the set.</param>
/// <param name="Variable">w.</param>
internal sealed record ScaledChannel(
    ChannelKind Kind, int Index, Sector Sector, Polynomial<double> Bound, double Unit, Polynomial<double> Variable)
{
    public (ChannelKind, int) Key => (Kind, Index);

    public Polynomial<double> Spread => Sector.Radius * Unit * Variable;

    public Polynomial<double> Summand => (Sector.Middle * Bound) + Spread;

    /// <summary>The bound, of size 1.</summary>
    public Polynomial<double> ScaledBound => 1 / Unit * Bound;

    public Polynomial<double> Constraint => (ScaledBound * ScaledBound) - (Variable * Variable);
}

/// <summary>
/// The enclosed equations under some laws, in units in which V's diagonal is 1 and the fastest rate is about 1. The
/// channels' variables follow the model's.
/// </summary>
internal sealed class ClosedLoop
{
    private readonly JointNetwork _network;
    private readonly JointPoint _point;
    private readonly double[] _scales;
    private readonly Polynomial<double>[] _field;
    private readonly List<(int State, Polynomial<double> Gain)>[] _gains;

    /// <param name="network">The equations.</param>
    /// <param name="point">The sectors, the laws and the margins, and a V that sets the units.</param>
    public ClosedLoop(JointNetwork network, JointPoint point)
    {
        (_network, _point, _scales) = (network, point, ScalesOf(network, point));
        _field = [.. network.Rates.Select(Scaled)];
        _gains =
            [.. network.Inputs.Select(input => input.Gains.Select(each => (each.State, Scaled(each.Gain))).ToList())];
        AddTerms();
        foreach (var (input, law) in point.Laws.Index())
        {
            Apply(input, Scaled(law));
        }

        var states = network.Whole.States;
        Rate = Math.Max(point.WholeRate, states.Max(state => _field[state].LargestCoefficient() / _scales[state]));
        AddInputErrors();
        _field = [.. states.Select(state => 1 / (Rate * _scales[state]) * _field[state])];
        (int, Polynomial<double>) InScaledRate((int State, Polynomial<double> Gain) each) =>
            (each.State, 1 / (Rate * _scales[each.State]) * each.Gain);
        Gains = [.. _gains.Select(all => all.Select(InScaledRate).ToImmutableArray())];

        // A lag is bounded by the motion of its law, which is known only now that the rates are whole.
        foreach (var (k, channel) in Channels.Index().Where(each => each.Item.Kind == ChannelKind.Lag).ToArray())
        {
            Channels[k] = channel with { Bound = ScaledLag * ChangeOf(Scaled(point.Laws[channel.Index])) };
        }
    }

    /// <summary>The unit of rate.</summary>
    public double Rate { get; }

    /// <summary>The channels that are not exactly 0.</summary>
    public List<ScaledChannel> Channels { get; } = [];

    /// <summary>
    /// For each input, what one of its own units adds to the scaled rates, with each gain at its middle.
    /// </summary>
    public ImmutableArray<ImmutableArray<(int State, Polynomial<double> Gain)>> Gains { get; }

    /// <summary>A variable that is neither the model's nor a channel.</summary>
    public int SpareVariable => _scales.Length + Channels.Count;

    /// <summary>√T in scaled time.</summary>
    public double ScaledLag => Math.Sqrt(JointSettings.LagPadding * _point.Lag) * Rate;

    public double ScaledStart(int state) => _network.Start[state] / _scales[state];

    /// <summary>The rate of a scaled state in scaled time.</summary>
    public Polynomial<double> RateOf(int state) => _field[state];

    public double ScaleOf(int variable) => _scales[variable];

    /// <summary>The size of an input that moves its states at the unit of rate.</summary>
    public double UnitOf(int input) =>
        1 / Gains[input].Select(each => each.Gain.LargestCoefficient()).DefaultIfEmpty().Max();

    public Polynomial<double> Scaled(Polynomial<double> polynomial) =>
        polynomial.Map(term => term.Coefficient * Size(term.Monomial));

    public Polynomial<double> ToModel(Polynomial<double> polynomial) =>
        polynomial.Map(term => term.Coefficient / Size(term.Monomial));

    /// <summary>The derivative of a scaled polynomial by scaled time.</summary>
    public Polynomial<double> ChangeOf(Polynomial<double> polynomial)
    {
        var change = new PolynomialBuilder<double>();
        foreach (var state in polynomial.Variables())
        {
            change.AddProduct(polynomial.Derivative(state), _field[state]);
        }

        return change.ToPolynomial();
    }

    /// <summary>
    /// An error that does not move the equilibrium has the scale 0, which takes its push out of the rates.
    /// </summary>
    private static double[] ScalesOf(JointNetwork network, JointPoint point)
    {
        var (model, square) = (network.Model, point.Lower.Sum);
        double ScaleOf(int variable) =>
            variable < model.StateNames.Length ? 1 / Math.Sqrt(square[Monomial.Of(variable, variable)])
            : network.Pushes.Contains(variable) ? point.Sectors.Reaches[network.Whole.FormOf(variable)]
            : 0;

        return [.. Enumerable.Range(0, model.FirstError + model.Margins.Tolerances.Length).Select(ScaleOf)];
    }

    private ScaledChannel Open(ChannelKind kind, int index, Sector sector, Polynomial<double> bound, double unit)
    {
        var isOpen = unit > 0 && sector.Radius > JointSettings.LeastWidth;
        var channel = new ScaledChannel(
            kind, index, sector, bound, unit, isOpen ? Polynomial.Variable(SpareVariable) : Polynomial<double>.Zero);
        Channels.AddRange(isOpen ? [channel] : []);
        return channel;
    }

    private void Add(JointChannel channel, Polynomial<double> summand)
    {
        foreach (var (state, weight) in channel.Weights)
        {
            _field[state] += weight * summand;
        }
    }

    private void Apply(int input, Polynomial<double> value)
    {
        foreach (var (state, gain) in _gains[input])
        {
            _field[state] += gain * value;
        }
    }

    /// <summary>Adds each slope's summand to the rates, and the middle of each gain to its input's.</summary>
    private void AddTerms()
    {
        foreach (var (index, channel) in _network.Channels.Index())
        {
            var sector = _point.Sectors.SectorOf(channel);
            if (channel.Form is not { } form)
            {
                var middles = channel.Weights.Select(
                    each => (each.State, (Polynomial<double>)(each.Weight * sector.Middle)));
                _gains[channel.Input!.Value].AddRange(middles);
                continue;
            }

            var bound = Scaled(_network.Forms[form]);
            var unit = _network.IsError(form) ? bound.LargestCoefficient() : _point.ExtentOf(_network, form);
            Add(channel, Open(ChannelKind.Term, index, sector, bound, unit).Summand);
        }
    }

    /// <summary>Adds what the lags, the gain tolerance and the spread of each gain do to the laws.</summary>
    private void AddInputErrors()
    {
        var (tolerance, gains) =
            (_point.Margins.Gain.RoundUp(), _network.Channels.Index().ToLookup(each => each.Item.Input));
        foreach (var (input, law) in _point.Laws.Select(Scaled).Index().Where(law => !law.Item.IsZero))
        {
            var (bound, motion) = (_point.BoundOf(_network, input), ChangeOf(_point.Laws[input]).LargestCoefficient());
            var lag = Open(ChannelKind.Lag, input, new(-1, 1), law, Math.Sqrt(_point.Lag) * Math.Max(
                motion, _point.WholeRate * bound));
            var off = Open(ChannelKind.Gain, input, new(-tolerance, tolerance), law + lag.Spread, bound);
            Apply(input, lag.Spread + off.Spread);
            foreach (var (index, channel) in gains[input])
            {
                var applied = law + lag.Spread + off.Spread;
                Add(channel, Open(ChannelKind.Term, index, _point.Sectors.SectorOf(channel), applied, bound).Spread);
            }
        }
    }

    private double Size(Monomial monomial)
    {
        var size = 1.0;
        foreach (var variable in monomial.Factors)
        {
            size *= _scales[variable];
        }

        return size;
    }
}
