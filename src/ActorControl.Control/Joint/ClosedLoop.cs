using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control.Joint;

/// <summary>
/// A channel in the scaled variables: its summand is Middle·Bound + Radius·Unit·w, with (Unit·w)² ≤ Bound².
/// </summary>
/// <param name="Index">Its position among the network's channels.</param>
/// <param name="Sector">Its sector.</param>
/// <param name="Bound">The form or the law that it multiplies.</param>
/// <param name="Unit">The size of that in the set.</param>
/// <param name="Variable">w.</param>
internal sealed record ScaledChannel(
    int Index, Sector Sector, Polynomial<double> Bound, double Unit, Polynomial<double> Variable)
{
    public Polynomial<double> Summand => (Sector.Middle * Bound) + (Sector.Radius * Unit * Variable);

    /// <summary>The bound, of size 1.</summary>
    public Polynomial<double> ScaledBound => 1 / Unit * Bound;

    public Polynomial<double> Constraint => (ScaledBound * ScaledBound) - (Variable * Variable);
}

/// <summary>
/// The enclosed equations under some laws, in units in which V's diagonal is 1 and the fastest rate is about 1. The
/// channels' variables follow the states'.
/// </summary>
internal sealed class ClosedLoop
{
    private readonly JointNetwork _network;
    private readonly double[] _scales;
    private readonly Polynomial<double>[] _field;

    /// <param name="network">The equations.</param>
    /// <param name="point">The sectors and the laws, and a V that sets the units.</param>
    public ClosedLoop(JointNetwork network, JointPoint point)
    {
        _network = network;
        _scales = [.. network.Whole.States.Select(state => 1 / Math.Sqrt(point.Lower.Sum[Monomial.Of(state, state)]))];
        var rates = network.Rates.Select(Scaled).ToArray();
        var gains = network.Inputs.Select(
            input => input.Gains.Select(gain => (gain.State, Gain: Scaled(gain.Gain))).ToList()).ToArray();
        foreach (var (index, channel) in network.Channels.Index())
        {
            var sector = point.Sectors.SectorOf(channel);
            var bound = Scaled(channel.Form is { } form ? network.Forms[form] : point.Laws[channel.Input!.Value]);
            var unit = channel.Form is { } y
                ? point.ExtentOf(network, y)
                : point.BoundOf(network, channel.Input!.Value);
            var isOpen = unit > 0 && sector.Radius > JointSettings.LeastWidth;
            var variable = isOpen ? Polynomial.Variable(_scales.Length + Channels.Count) : Polynomial<double>.Zero;
            var scaled = new ScaledChannel(index, sector, bound, unit, variable);
            Channels.AddRange(isOpen ? [scaled] : []);
            foreach (var (state, weight) in channel.Weights)
            {
                rates[state] += weight * (channel.Input is null ? scaled.Summand : sector.Radius * unit * variable);
                gains.ElementAtOrDefault(channel.Input ?? -1)?.Add((state, weight * sector.Middle));
            }
        }

        foreach (var (law, (state, gain)) in point.Laws.Zip(gains)
            .SelectMany(input => input.Second, (input, gain) => (input.First, gain)))
        {
            rates[state] += gain * Scaled(law);
        }

        Rate = Math.Max(point.TargetRate, rates.Zip(_scales, (rate, scale) => rate.LargestCoefficient() / scale).Max());
        _field = [.. rates.Zip(_scales, (rate, scale) => 1 / (Rate * scale) * rate)];
        Gains = [.. gains.Select(
            all => all.Select(each => (each.State, 1 / (Rate * _scales[each.State]) * each.Gain)).ToImmutableArray())];
    }

    /// <summary>The unit of rate.</summary>
    public double Rate { get; }

    /// <summary>The channels that are not exactly 0.</summary>
    public List<ScaledChannel> Channels { get; } = [];

    /// <summary>
    /// For each input, what one of its own units adds to the scaled rates, with each gain at its middle.
    /// </summary>
    public ImmutableArray<ImmutableArray<(int State, Polynomial<double> Gain)>> Gains { get; }

    /// <summary>A variable that is neither a state nor a channel.</summary>
    public int SpareVariable => _scales.Length + Channels.Count;

    public double ScaledStart(int state) => _network.Start[state] / _scales[state];

    /// <summary>The rate of a scaled state in scaled time.</summary>
    public Polynomial<double> RateOf(int state) => _field[state];

    public double ScaleOf(int state) => _scales[state];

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

    private double Size(Monomial monomial)
    {
        var size = 1.0;
        foreach (var state in monomial.Factors)
        {
            size *= _scales[state];
        }

        return size;
    }
}
