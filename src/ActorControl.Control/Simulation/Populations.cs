using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Control.Simulation;

/// <summary>
/// Finds the states whose rates vanish with them, as those of populations and concentrations do. Such a state can sink
/// by any number of orders and come back, at a time that depends on how deep it sank.
/// </summary>
internal sealed class Populations
{
    // Stands for 0, where a rate such as x·log(x) has no value.
    private const double Trace = 1e-60;

    // A rate that keeps less than this share has vanished, but for an influx too slight to hold the state up.
    private const double Remainder = 1e-4;

    // A rate is smooth if its slopes over these two shares of a small state agree to the third.
    private const double WideSpan = 1e-2, NarrowSpan = 1e-6, Agreement = 1e-3;

    // Each round drops the states fed by those that the last one dropped. Longer chains are given up whole.
    private const int MaxRounds = 32;

    private static readonly double[] SmallShares = [1e-9, 1e-13];

    private readonly NetworkModel _model;
    private readonly Polynomial<double>[] _polynomials;
    private readonly double[] _point;
    private readonly double[] _usualRates;

    private Populations(NetworkModel model, IEnumerable<double> sizes)
    {
        // Each state is off its equilibrium by an irrational share, so that no terms cancel by chance.
        double Ordinary(double size, int state) =>
            (model.Equilibrium[state] is not 0 and var rest ? rest : size) * (1 + (Math.Sin(state + 1) / 4));
        (_model, _polynomials) = (model, [.. model.Equations.Select(Polynomial.ToDouble)]);
        _point = [.. sizes.Select(Ordinary), .. model.Offsets];
        _usualRates = [.. Enumerable.Range(0, model.StateNames.Length).Select(Rate)];
    }

    /// <summary>
    /// Those whose rate vanishes with the state alone, and, of the states that rest away from 0, the largest set whose
    /// rates vanish when all of them do, as the exposed and the infectious of an epidemic.
    /// </summary>
    public static ImmutableArray<int> Of(NetworkModel model, IEnumerable<double> sizes)
    {
        var (search, states) = (new Populations(model, sizes), Enumerable.Range(0, model.StateNames.Length));
        int[] together = [.. states.Where(state => model.Equilibrium[state] != 0)];
        for (var round = 1; search.Vanishing(together) is var kept && kept.Length < together.Length; round++)
        {
            together = round < MaxRounds ? kept : [];
        }

        return [.. states.SelectMany(state => search.Vanishing([state])).Union(together).Order()];
    }

    private int[] Vanishing(int[] states)
    {
        var rates = RatesAt(states, Trace);
        bool[] isKept = [.. states.Select((state, k) => Math.Abs(rates[k] / _usualRates[state]) < Remainder)];

        // As written, a rate such as 1 − exp(x) is a staircase near 0, which no step is short enough to follow.
        foreach (var share in _model.IsPlain || !isKept.Contains(true) ? [] : SmallShares)
        {
            var ratios = Slopes(states, share, NarrowSpan).Zip(Slopes(states, share, WideSpan), (a, b) => a / b);
            isKept = [.. isKept.Zip(ratios, (kept, ratio) => kept && Math.Abs(ratio - 1) < Agreement)];
        }

        return [.. states.Where((_, k) => isKept[k])];
    }

    private IEnumerable<double> Slopes(int[] states, double share, double span) =>
        RatesAt(states, share * (1 + span)).Zip(RatesAt(states, share * (1 - span)), (a, b) => (a - b) / span);

    /// <summary>The rates of the states when each has this share of its ordinary value.</summary>
    private double[] RatesAt(int[] states, double share)
    {
        var ordinary = Array.ConvertAll(states, state => _point[state]);
        Array.ForEach(states, state => _point[state] *= share);
        var rates = Array.ConvertAll(states, Rate);
        foreach (var (state, value) in states.Zip(ordinary))
        {
            _point[state] = value;
        }

        return rates;
    }

    private double Rate(int state) => _model.IsPlain
        ? _polynomials[state].Evaluate(variable => _point[variable])
        : _model.Written[state].ValueAt(_point);
}
