using ActorControl.Algebra;

namespace ActorControl.Models.Derivation;

/// <summary>
/// Osborne's balancing of a subsystem's linear terms. A chain of integrators has no rate of its own, so a size that is
/// handed down it is off by a factor at every link. Only the loops that close the chain tell its true sizes.
/// </summary>
internal static class LoopBalance
{
    // Sizes within this factor of the balanced ones serve as they are.
    private const double Tolerated = 1e3;

    private const int Sweeps = 50;

    /// <summary>Raises the sizes of these states to balanced ones, if some are far below them.</summary>
    /// <param name="states">One subsystem's states.</param>
    /// <param name="equations">By state, its equation with the magnitudes of its coefficients.</param>
    /// <param name="sizes">By state, its size.</param>
    public static void Raise(ImmutableArray<int> states, Polynomial<double>[] equations, double[] sizes)
    {
        var links = (
            from to in Enumerable.Range(0, states.Length)
            from term in equations[states[to]].Terms.TakeWhile(term => term.Monomial.Degree == 1)
            let source = states.IndexOf(term.Monomial.Factors[0])
            where source >= 0 && source != to
            select (From: source, To: to, Gain: term.Coefficient * sizes[states[source]] / sizes[states[to]])).ToList();
        var (into, outOf) = (links.ToLookup(link => link.To), links.ToLookup(link => link.From));
        double[] factors = [.. states.Select(_ => 1.0)];

        // Each step uses the factors of the last sweep alone, so the order of the states does not matter.
        double Step(double factor, int k)
        {
            var inflow = into[k].Sum(link => link.Gain * factors[link.From] / factor);
            var outflow = outOf[k].Sum(link => link.Gain * factor / factors[link.To]);
            return double.IsNormal(inflow / outflow) ? factor * Math.Pow(inflow / outflow, 1.0 / 3) : factor;
        }

        for (var sweep = 0; sweep < Sweeps * states.Length; sweep++)
        {
            factors = [.. factors.Select(Step)];
        }

        var least = factors.Min();
        if (factors.Max() > Tolerated * least)
        {
            foreach (var (state, factor) in states.Zip(factors))
            {
                sizes[state] *= factor / least;
            }
        }
    }
}
