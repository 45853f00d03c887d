using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Derivation;

namespace ActorControl.Certificates;

/// <summary>
/// Checks a joint design exactly. On the box where each form is within its reach, the sectors give V_low ≤ V ≤ V_high
/// and a polynomial for dV/dt. V_low is at least the level on the box's faces, and V falls at the claimed rate. So a
/// state that starts in the box with V below the level never gets to a face, and V ≤ e^(−rate·t)·V(0) down to the
/// floor.
/// </summary>
/// <param name="model">The user's model.</param>
/// <param name="network">Its whole network as one subsystem, about the claimed equilibrium.</param>
/// <param name="function">V.</param>
/// <param name="proof">Its proof.</param>
internal sealed class JointChecker(NetworkModel model, Subsystem network, JointFunction function, JointProof proof)
{
    private readonly double[] _reaches = [.. proof.Reaches.Select(reach => reach.Value)];
    private readonly List<Polynomial<Rational>> _lowerBounds = [];

    /// <summary>
    /// The claims that fail. Only the first is meaningful, because each check relies on those before it.
    /// </summary>
    /// <param name="entries">The laws and ranges of each subsystem.</param>
    /// <param name="rate">The claimed decay rate.</param>
    /// <param name="floor">The claimed floor.</param>
    /// <param name="start">Contains each state's deviation when the laws take effect.</param>
    public IEnumerable<string> FalseClaims(
        IReadOnlyList<SubsystemDesign> entries, double rate, double floor, Func<int, Interval> start)
    {
        var allowance = Rational.FromDouble(proof.Allowance);
        var wholeRate = Rational.FromDouble(rate) + allowance;
        foreach (var claim in FalseClaimsOfShape()
            .Concat(FalseClaimsOfMargins(wholeRate))
            .Concat(EnclosureChecker.FalseClaimsOfTerms(network, proof.Terms, _reaches))
            .Concat(FalseClaimsOfIntegrals())
            .Concat(model.Subsystems.Zip(entries, FalseClaimsOfEntry).SelectMany(claims => claims)))
        {
            yield return claim;
        }

        ControlLaw[] laws = [.. entries.SelectMany(entry => entry.Control)];
        var equations = new JointEquations(network, function, laws, proof);
        foreach (var claim in FalseClaimsOfPieces(equations.Lower).Concat(FalseClaimsOfExtents(laws)))
        {
            yield return claim;
        }

        if (!(equations.Allowance(proof.Margins, function.Level, floor) <= allowance))
        {
            yield return "the equations are not near enough to rest at the claimed equilibrium for the floor to "
                + "cover the difference";
        }

        var slack = equations.MarginTerms(proof.Margins) - equations.Change - (wholeRate * equations.Upper);
        if (!proof.Decay.Proves(slack, equations.Domain))
        {
            yield return "the proof that V falls at the decay rate fails";
        }

        if (!IsInside(state => state < network.States.Length ? start(state) : 0))
        {
            yield return "the state from which the laws apply is not inside the proved set";
        }
    }

    /// <summary>
    /// Under sampling, what falls is W = V + Σ μ'·τ·∫∫ e^(ρ·(s − t))·(du/ds)² over the last τ, the age of an input. W
    /// is at least V, and equal to it at the start. By Jensen's inequality dW/dt + ρ·W is at most dV/dt + ρ·V + Σ
    /// μ·(T·(du/dt)² − e²), where μ = μ'·(1 − ρ·τ) and T·(1 − ρ·τ) ≥ τ².
    /// </summary>
    private IEnumerable<string> FalseClaimsOfMargins(Rational wholeRate)
    {
        var (asked, (gain, lag, lags, pushes)) = (model.Margins, proof.Margins);
        if (!(lag >= 0) || !lags.Values.Concat(pushes.Values).All(weight => weight >= 0))
        {
            yield return "a multiplier of a margin is negative";
        }

        if (Rational.FromDouble(lag) * (1 - (wholeRate * asked.Age)) < asked.Age * asked.Age)
        {
            yield return "the proof does not cover the sample period and the delay that design.sampled asks for";
        }

        if (Rational.FromDouble(gain) < asked.Gain)
        {
            yield return "the proof does not cover the design.gain-tolerance that the model asks for";
        }

        foreach (var (tolerance, reach) in asked.Tolerances.Zip(_reaches[network.States.Length..]))
        {
            if (Rational.FromDouble(reach) < tolerance.Spread)
            {
                yield return $"the proof does not cover the tolerance of {tolerance.Name} that the model asks for";
            }
        }
    }

    private IEnumerable<string> FalseClaimsOfShape()
    {
        if (function.Level <= 0 || !function.Lyapunov.Terms.All(
            term => term.Monomial.Degree == 2 && term.Monomial.Factors[^1] < network.States.Length))
        {
            yield return "the level must be positive, and the polynomial in V a quadratic form in the states";
        }

        if (_reaches.Length != network.Forms.Length || proof.Integrals.Length != function.Integrals.Length)
        {
            yield return "the proof was made for other equations, or for another V";
        }

        if (!_reaches.Index().All(reach => reach.Item > 0 || (reach.Item == 0 && IsError(reach.Index))))
        {
            yield return "a reach is not positive";
        }
    }

    private IEnumerable<string> FalseClaimsOfIntegrals()
    {
        foreach (var (integral, (position, mean)) in function.Integrals.Zip(proof.Integrals))
        {
            var term = network.Terms.ElementAtOrDefault(position);
            if (term is null || !Integrands.CanIntegrate(network, term)
                || !Integrands.IsIntegralOf(integral, network, term))
            {
                yield return $"the integral of {integral.Integrand} is not that of the term which its proof names";
                yield break;
            }

            var reach = Interval.Of(_reaches[term.Arguments[0].Form]);
            var means = Sectors.Means(term, reach, proof.Terms[position].Pieces)
                .Concat(Sectors.Means(term, -reach, proof.Terms[position].Pieces));
            if (!means.All(mean.Contains))
            {
                yield return $"the integral of {term.Text} was not shown to stay within the bounds that the proof uses";
            }
        }
    }

    private IEnumerable<string> FalseClaimsOfEntry(Subsystem subsystem, SubsystemDesign entry)
    {
        double ReachOf(int state) => _reaches[network.FormOf(state)];

        var own = subsystem with
        {
            Inputs = [.. subsystem.Inputs.Select(input => network.InputOf(input.Variable))],
            StateLimits = [.. subsystem.States.Select(state => network.StateLimits[state])],
        };
        var hasTrueRanges = EntryChecks.HasTrueRanges(own, entry.Ranges, ReachOf);
        return EntryChecks.FalseClaimsOfLaws(own, entry.Control)
            .Concat(entry.Control.All(law => law.Law.Degree <= 1) ? [] : ["its laws must be linear"])
            .Concat(hasTrueRanges ? [] : ["its ranges do not contain the proved set, or pass a state-limit"])
            .Select(claim => $"{subsystem.Name}: {claim}");
    }

    // V_low is at least the sum of all its squares, and each B at most the sum of those on its path to a root.
    private IEnumerable<string> FalseClaimsOfPieces(Polynomial<Rational> lower)
    {
        if (!proof.Lower.Proves(lower) || proof.Pieces.Length > proof.Lower.Squares.Length)
        {
            yield return "the proof that V is positive fails";
        }

        foreach (var (piece, squares) in proof.Pieces.Zip(proof.Lower.Squares))
        {
            var above = piece.Parent is { } parent
                ? _lowerBounds.ElementAtOrDefault(parent)
                : Polynomial<Rational>.Zero;
            if (above is null || !piece.Proof.Proves(above - piece.Inherited.ToExact()))
            {
                yield return "the proof of a lower bound on V fails";
            }

            _lowerBounds.Add(piece.Inherited.ToExact() + ExactCheck.Expand([squares]).ToPolynomial());
        }
    }

    private IEnumerable<string> FalseClaimsOfExtents(ControlLaw[] laws)
    {
        var inStates = network.Forms.Zip(proof.Reaches).Where((_, form) => !IsError(form));
        foreach (var (form, _) in inStates.Where(pair => !Confines(pair.Second, pair.First.Value)))
        {
            yield return $"the proof of the range of {form.Text} fails";
        }

        foreach (var (input, law, bound) in laws)
        {
            if (!proof.Bounds.TryGetValue(input, out var extent) || !(extent.Value <= bound)
                || !Confines(extent, law.ToExact()))
            {
                yield return $"the proof of the bound on the input to {network.InputOf(input).Name} fails";
            }
        }
    }

    private bool IsError(int form) => model.ToleranceOf(form) is not null;

    private bool Confines(Extent extent, Polynomial<Rational> form)
    {
        var (most, level) = (Rational.FromDouble(extent.Value), Rational.FromDouble(function.Level));
        return most >= 0 && _lowerBounds.ElementAtOrDefault(extent.Piece) is { } below
            && extent.Proof.Proves((most * most * below) - (level * form * form));
    }

    /// <summary>Contains every value of the polynomial on the intervals.</summary>
    internal static Interval Enclose(Polynomial<Rational> polynomial, Func<int, Interval> valueOf)
    {
        Interval ValueOf(Term<Rational> term) =>
            term.Monomial.Factors.ToArray().Aggregate((Interval)term.Coefficient, (product, k) => product * valueOf(k));

        return polynomial.Terms.Aggregate(default(Interval), (sum, term) => sum + ValueOf(term));
    }

    private bool IsInside(Func<int, Interval> start)
    {
        static bool IsWithin(Interval end, double reach) =>
            end.IsDefined && end.Magnitude <= Rational.FromDouble(reach);

        var ends = network.Forms.Select(form => Enclose(form.Value, start)).ToArray();
        if (ends.Zip(_reaches, IsWithin).Contains(false))
        {
            return false;
        }

        var value = Enclose(function.Lyapunov.ToExact(), start);
        foreach (var (integral, (position, claimed)) in function.Integrals.Zip(proof.Integrals))
        {
            var (term, onBox) = (network.Terms[position], Interval.Of(claimed.Low).Hull(Interval.Of(claimed.High)));
            var end = ends[term.Arguments[0].Form];
            var mean = end.IsZero ? onBox : Sectors.Means(term, end, Sectors.MaxPieces)[^1].Meet(onBox);
            value += Interval.Of(integral.Weight) * mean * end.Pow(2) / 2;
        }

        return value.IsDefined && value.High < Rational.FromDouble(function.Level);
    }
}
