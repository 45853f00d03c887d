using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Design;

/// <summary>
/// The design of a linear subsystem that has no neighbours and needs no law. −dV/dt − rate·V is then a quadratic form,
/// whose proof is one Cholesky factor. That takes sizes and conditions far beyond the solver's.
/// </summary>
internal static class LinearDecay
{
    // The best rate is found to this ratio, and the rate that is claimed stays as far below it.
    private const double Tolerance = 1.001;

    /// <summary>A design that has passed the exact check; null if this is another kind of problem.</summary>
    public static SubsystemDesign? Design(Neighbourhood neighbourhood, DefinitenessProof positive)
    {
        var (problem, function) = (neighbourhood.Problem, neighbourhood.Problem.Own.Function);
        if (neighbourhood is not { Members: [_], HasChannels: false, Drift.Degree: 2 } || function.Degree != 2)
        {
            return null;
        }

        var (states, allowance) = (problem.Subsystem.States, neighbourhood.Allowance * neighbourhood.Rate);
        var rise = function.ToExact().DerivativeAlong(states, neighbourhood.Enclosure.Equations.Rates).ToDouble();
        NonNegativityProof? Prove(double rate) =>
            GramRounding.RoundQuadratic(-rise - ((rate + allowance) * function), states);

        var least = problem.Options.MinDecayRate.RoundUp();
        if (Prove(least) is null)
        {
            return null;
        }

        var squares = states.Select(state => Monomial.Of(state, state));
        var (low, high) = (least, squares.Min(square => -rise[square] / function[square]));
        while (high > Tolerance * low && Math.Sqrt(low) * Math.Sqrt(high) is > 0 and var middle)
        {
            (low, high) = Prove(middle) is null ? (low, middle) : (middle, high);
        }

        SubsystemDesign? At(double rate) => Prove(rate) is not { } proof ? null : new(function, problem.Own.Level)
        {
            Row = [new RowEntry(problem.Subsystem.Index, -rate)],
            Ranges = neighbourhood.Enclosure.Ranges(),
            Proof = new(positive, proof, []) { Enclosure = neighbourhood.Enclosure.Proof, Allowance = allowance },
        };
        double[] rates = [Math.Max(least, low / Tolerance), least];
        return rates.Select(At).FirstOrDefault(design => design is not null && problem.IsSolvedBy(design));
    }
}
