using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks a joint design exactly. On the box where each form is within its reach, the sectors give V_low ≤ V ≤ V_high
/// and a polynomial for dV/dt. V_low is at least the level on the box's faces, and V falls at the claimed rate. So a
/// state that starts in the box with V below the level never gets to a face, and V ≤ e^(−rate·t)·V(0) down to the
/// floor.
/// </summary>
/// <param name="network">The whole network as one subsystem, about the claimed equilibrium.</param>
/// <param name="function">V.</param>
/// <param name="proof">Its proof.</param>
internal sealed class JointChecker(Subsystem network, JointFunction function, JointProof proof)
{
    private readonly double[] _reaches = [.. proof.Reaches.Select(reach => reach.Value)];
    private readonly List<Polynomial<Rational>> _lowerBounds = [];

    /// <summary>
    /// The claims that fail. Only the first is meaningful, because each check relies on those before it.
    /// </summary>
    /// <param name="subsystems">The model's subsystems.</param>
    /// <param name="entries">The laws and ranges of each.</param>
    /// <param name="rate">The claimed decay rate.</param>
    /// <param name="floor">The claimed floor.</param>
    /// <param name="start">Contains each state's deviation when the laws take effect.</param>
    public IEnumerable<string> FalseClaims(
        ImmutableArray<Subsystem> subsystems, IReadOnlyList<SubsystemDesign> entries, double rate, double floor,
        Func<int, Interval> start)
    {
        foreach (var claim in FalseClaimsOfShape()
            .Concat(EnclosureChecker.FalseClaimsOfTerms(network, proof.Terms, _reaches))
            .Concat(FalseClaimsOfIntegrals())
            .Concat(subsystems.Zip(entries, FalseClaimsOfEntry).SelectMany(claims => claims)))
        {
            yield return claim;
        }

        ControlLaw[] laws = [.. entries.SelectMany(entry => entry.Control)];
        var equations = new JointEquations(network, function, laws, _reaches, proof.Terms, proof.Integrals);
        foreach (var claim in FalseClaimsOfPieces(equations.Lower).Concat(FalseClaimsOfExtents(laws)))
        {
            yield return claim;
        }

        var allowance = Rational.FromDouble(proof.Allowance);
        if (!(equations.Allowance(function.Level, floor) <= allowance))
        {
            yield return "the equations are not near enough to rest at the claimed equilibrium for the floor to "
                + "cover the difference";
        }

        if (!proof.Decay.Proves(
            -equations.Change - ((Rational.FromDouble(rate) + allowance) * equations.Upper), equations.Domain))
        {
            yield return "the proof that V falls at the decay rate fails";
        }

        if (!IsInside(start))
        {
            yield return "the state from which the laws apply is not inside the proved set";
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

        if (!_reaches.All(reach => reach > 0))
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
        return EntryChecks.FalseClaimsOfLaws(own, entry.Control)
            .Concat(entry.Control.All(law => law.Law.Degree <= 1) ? [] : ["its laws must be linear"])
            .Concat(EntryChecks.HasTrueRanges(
                own, entry.Ranges, ReachOf) ? [] : ["its ranges do not contain the proved set, or pass a state-limit"])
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
        foreach (var (form, _) in network.Forms.Zip(proof.Reaches)
            .Where(pair => !Confines(pair.Second, pair.First.Value)))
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

    private bool Confines(Extent extent, Polynomial<Rational> form) =>
        extent.Value >= 0 && _lowerBounds.ElementAtOrDefault(extent.Piece) is { } below
            && Rational.FromDouble(extent.Value) is var most
        && extent.Proof.Proves((most * most * below) - (Rational.FromDouble(function.Level) * form * form));

    private static Interval Enclose(Polynomial<Rational> polynomial, Func<int, Interval> valueOf) =>
        polynomial.Terms.Aggregate(
        default(Interval),
        (sum, term) => sum + term.Monomial.Factors.ToArray()
            .Aggregate((Interval)term.Coefficient, (product, k) => product * valueOf(k)));

    private bool IsInside(Func<int, Interval> start)
    {
        var ends = network.Forms.Select(form => Enclose(form.Value, start)).ToArray();
        if (!ends.Zip(_reaches)
            .All(end => end.First.IsDefined && end.First.Magnitude <= Rational.FromDouble(end.Second)))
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
