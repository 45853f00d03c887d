using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Control.Simulation;

/// <summary>
/// Finds the states whose rates vanish with them, as those of populations and concentrations do. Such a state can sink
/// by any number of orders and come back, at a time that depends on how deep it sank.
/// </summary>
internal static class Populations
{
    // Stands for 0, where a rate such as x·log(x) has no value.
    private const double Trace = 1e-60;

    // A rate that keeps less than this share has vanished, but for an influx too slight to hold the state up.
    private const double Remainder = 1e-4;

    // Each round drops the states fed by those that the last one dropped. Longer chains are given up whole.
    private const int MaxRounds = 32;

    /// <summary>
    /// Those whose rate vanishes with the state alone, and, of the states that rest away from 0, the largest set whose
    /// rates vanish when all of them do, as the exposed and the infectious of an epidemic.
    /// </summary>
    public static ImmutableArray<int> Of(NetworkModel model, IReadOnlyList<double> sizes)
    {
        var count = model.StateNames.Length;
        double[] point = [.. sizes.Select((size, state) => Ordinary(state, size, model)), .. model.Offsets];
        var rates = model.Equations.Select(Polynomial.ToDouble).ToArray();
        double Rate(int state) => Math.Abs(
            model.IsPlain ? rates[state].Evaluate(variable => point[variable]) : model.Written[state].ValueAt(point));
        double[] usual = [.. Enumerable.Range(0, count).Select(Rate)];
        int[] Vanishing(params int[] states)
        {
            var before = Array.ConvertAll(states, state => point[state]);
            Array.ForEach(states, state => point[state] *= Trace);
            var vanishing = Array.FindAll(states, state => Rate(state) < Remainder * usual[state]);
            for (var k = 0; k < states.Length; k++)
            {
                point[states[k]] = before[k];
            }

            return vanishing;
        }

        var alone = Enumerable.Range(0, count).SelectMany(state => Vanishing(state));
        int[] together = [.. Enumerable.Range(0, count).Where(state => model.Equilibrium[state] != 0)];
        for (var round = 1; Vanishing(together) is var kept && kept.Length < together.Length; round++)
        {
            together = round < MaxRounds ? kept : [];
        }

        return [.. alone.Union(together).Order()];
    }

    /// <summary>A value off the equilibrium by an irrational share, at which no terms cancel by chance.</summary>
    private static double Ordinary(int state, double size, NetworkModel model) =>
        (model.Equilibrium[state] is not 0 and var rest ? rest : size) * (1 + (Math.Sin(state + 1) / 4));
}
