using ActorControl.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Reads the sizes of the states from the coefficients, so that the search does not depend on their units.
/// </summary>
internal static class NaturalScales
{
    // A term that balances to within rounding counts as too large, so that ties fall the same way.
    private const double Tie = 1e-9;

    // Scales need be right only to about a percent.
    private const double LeastStep = 0.01;

    private const int Rounds = 20;

    // A term that is too large spoils a solve and one that is too small hardly matters, so they weigh differently.
    private const double TooLarge = 1, TooSmall = 1e-2, Untypical = 1e-6;

    /// <summary>
    /// The sizes at which every term is about as fast as its equation's linear part, by least squares on the
    /// logarithms. The typical sizes decide whatever that leaves open.
    /// </summary>
    public static ImmutableArray<double> Of(
        IReadOnlyList<Polynomial<double>> field, ImmutableArray<int> states, ImmutableArray<double> typical)
    {
        var balances = Balances(field, states, typical);
        var logs = Vector<double>.Build.Dense(states.Length + 1);
        for (var round = 0; round < Rounds; round++)
        {
            var normal = Untypical * Matrix<double>.Build.DenseIdentity(logs.Count);
            var right = Vector<double>.Build.Dense(logs.Count);
            foreach (var (powers, excess, weightIfSmall) in balances)
            {
                var weight = excess + (powers * logs) > -Tie ? TooLarge : weightIfSmall;
                normal += weight * powers.OuterProduct(powers);
                right -= weight * excess * powers;
            }

            var step = normal.Cholesky().Solve(right) - logs;
            logs += round < Rounds / 2 ? step : step / 2;
            if (step.InfinityNorm() < LeastStep)
            {
                break;
            }
        }

        return [.. typical.Select((size, k) => size * Math.Exp(logs[k]))];
    }

    /// <summary>
    /// The multiple of the scales, at least 1, beyond which each equation's highest degree dominates it.
    /// </summary>
    public static double Reach(IEnumerable<Polynomial<double>> field, Coordinates coordinates) => (
        from rate in field.Select(rate => coordinates.ToScaled(rate))
        let top = rate.Where(monomial => monomial.Degree == rate.Degree).LargestCoefficient()
        from term in rate.Terms
        where term.Monomial.Degree < rate.Degree
        select Math.Pow(Math.Abs(term.Coefficient) / top, 1.0 / (rate.Degree - term.Monomial.Degree))).Append(1).Max();

    // With states e^z times their typical sizes, a term is e^(excess + powers·z) times as fast as it should be.
    // Where the linear part sets no rate, the last unknown is the logarithm of a common one.
    private static List<(Vector<double> Powers, double Excess, double WeightIfSmall)> Balances(
        IReadOnlyList<Polynomial<double>> field, ImmutableArray<int> states, ImmutableArray<double> typical)
    {
        double[] rates = [.. states.Select((_, k) => LinearRate(field, states, k))];
        var fastest = rates.Max();
        var coordinates = new Coordinates(states, typical);
        return
        [
            .. from k in coordinates.Variables
               let rate = rates[k] > 0 ? rates[k] : fastest > 0 ? fastest : 1
               from term in coordinates.RateToScaled(field[k], states[k]).Terms
               select (
                   Vector<double>.Build.Dense(states.Length + 1, j =>
                       j < states.Length ? term.Monomial.PowerOf(j) - (j == k ? 1 : 0) : fastest > 0 ? 0 : -1),
                   Math.Log(Math.Abs(term.Coefficient) / rate),
                   term.Monomial.Degree == 1 && fastest > 0 ? 0 : TooSmall),
        ];
    }

    // The products a_kj·a_jk do not change with the states' units.
    private static double LinearRate(IReadOnlyList<Polynomial<double>> field, ImmutableArray<int> states, int k) =>
        states.Select((state, j) =>
            Math.Sqrt(Math.Abs(field[k][Monomial.Of(state)] * field[j][Monomial.Of(states[k])]))).Max();
}
