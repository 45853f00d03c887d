using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks a polytope proof exactly. Between the faces V is positive definite and falls at the claimed rate, and on each
/// face it is above the level. So a state that starts between them with V below the level never gets to a face, and
/// V ≤ e^(−rate·t)·V(0) down to the floor.
/// </summary>
/// <param name="model">The user's model.</param>
/// <param name="network">The whole network as one subsystem, about the claimed equilibrium.</param>
/// <param name="function">V.</param>
/// <param name="proof">Its proof.</param>
internal sealed class PolytopeChecker(
    NetworkModel model, Subsystem network, JointFunction function, PolytopeProof proof)
{
    private readonly Sinusoids<Interval>[] _sinusoids = Sinusoids<Interval>.Of(network) ?? [];
    private readonly double[] _weights = new double[network.Terms.Length];

    private Interval[] Weights => field ??= [.. _weights.Select(Interval.Of)];

    /// <summary>
    /// The claims that fail. Only the first is meaningful, because each check relies on those before it.
    /// </summary>
    /// <param name="entries">The ranges of each subsystem.</param>
    /// <param name="rate">The claimed decay rate.</param>
    /// <param name="floor">The claimed floor.</param>
    /// <param name="start">Contains each state's deviation at the start.</param>
    public IEnumerable<string> FalseClaims(
        IReadOnlyList<SubsystemDesign> entries, double rate, double floor, Func<int, Interval> start)
    {
        foreach (var claim in FalseClaimsOfShape(rate, floor).Concat(FalseClaimsOfIntegrals())
            .Concat(model.Subsystems.Zip(entries, FalseClaimsOfEntry).SelectMany(claims => claims))
            .Concat(proof.Slabs.SelectMany(FalseClaimsOfSlab)))
        {
            yield return claim;
        }

        var equations = new PolytopeEquations(network, function, _weights, proof.Slabs);
        if (!proof.Confinement.Proves(equations.Confinement(proof.Inverse)))
        {
            yield return "the proof that V is positive definite fails";
        }

        foreach (var (_, slab) in proof.Slabs.Index().Where(slab => !IsAboveLevelOnFaces(slab.Index)))
        {
            yield return $"V was not shown to be above its level at the ends of the range of {slab.Form}";
        }

        if (!proof.Decay.Proves(equations.DecaySlack(rate, floor)))
        {
            yield return "the proof that V falls at the decay rate fails";
        }

        if (!IsInside(start))
        {
            yield return "the state from which the proof starts is not inside the proved set";
        }
    }

    /// <summary>
    /// Whether a constraint is concave in the terms' changes, so that its least value on a polygon is at a corner.
    /// </summary>
    private static bool IsConcave(Rational[] constraint) => constraint switch
    {
        [] => true,
        [_, _, var square] => square <= 0,
        [_, _, _, var first, var mixed, var second] => first <= 0 && second <= 0 && mixed * mixed <= 4 * first * second,
        _ => false,
    };

    /// <summary>Each corner of a box of secants, rounded outwards, after a 1 that stands for y.</summary>
    private static IEnumerable<Rational[]> Corners(Interval[] box) => box.Aggregate(
        (IEnumerable<Rational[]>)[[1]],
        (corners, side) => corners.SelectMany(_ => new[] { side.Low.RoundDown(), side.High.RoundUp() }, Extended));

    private static Rational[] Extended(Rational[] corner, double end) => [.. corner, Rational.FromDouble(end)];

    private IEnumerable<string> FalseClaimsOfShape(double rate, double floor)
    {
        bool IsQuadratic(Polynomial<double> polynomial) => polynomial.Terms
            .All(term => term.Monomial.Degree == 2 && term.Monomial.IsIn(network.States.AsSpan()));

        if (!model.Margins.IsNone || !model.Margins.Tolerances.IsEmpty)
        {
            yield return "this kind of proof covers no sampling, delay or tolerance";
        }

        var arePositive = function.Level > 0 && rate > 0 && floor > 0;
        if (!(arePositive && IsQuadratic(function.Lyapunov) && IsQuadratic(proof.Inverse)))
        {
            yield return "the level, the rate and the floor must be positive, and the polynomials quadratic forms";
        }

        if (_sinusoids.Length != network.Forms.Length
            || !proof.Slabs.Select(slab => slab.Form).SequenceEqual(network.Forms.Select(form => form.Text)))
        {
            yield return "the proof was made for other equations";
        }
    }

    /// <summary>Also records the weight of each term.</summary>
    private IEnumerable<string> FalseClaimsOfIntegrals()
    {
        var unused = network.Terms.Index().ToList();
        foreach (var integral in function.Integrals)
        {
            var found = unused.FindIndex(term => Integrands.IsIntegralOf(integral, network, term.Item));
            if (found < 0)
            {
                yield return $"the integral of {integral.Integrand} is not that of a term of the equations";
                yield break;
            }

            _weights[unused[found].Index] = integral.Weight;
            unused.RemoveAt(found);
        }
    }

    private IEnumerable<string> FalseClaimsOfEntry(Subsystem subsystem, SubsystemDesign entry)
    {
        var own = subsystem with
        {
            Inputs = [.. subsystem.Inputs.Select(input => network.InputOf(input.Variable))],
            StateLimits = [.. subsystem.States.Select(state => network.StateLimits[state])],
        };
        var hasTrueRanges =
            EntryChecks.HasTrueRanges(own, entry.Ranges, state => proof.Slabs[network.FormOf(state)].Reach);
        return EntryChecks.FalseClaimsOfLaws(own, entry.Control)
            .Concat(entry.Control.IsEmpty ? [] : ["this kind of proof covers no laws"])
            .Concat(hasTrueRanges ? [] : ["its ranges do not contain the proved set, or pass a state-limit"])
            .Select(claim => $"{subsystem.Name}: {claim}");
    }

    private IEnumerable<string> FalseClaimsOfSlab(Slab slab, int form)
    {
        var (terms, constraint) =
            (_sinusoids[form].Terms.Length, slab.Constraint.Select(Rational.FromDouble).ToArray());
        var count = terms == 0 ? 0 : (terms + 1) * (terms + 2) / 2;
        if (!(slab.Low < 0 && slab.High > 0) || constraint.Length != count || !IsConcave(constraint))
        {
            yield return $"the range of {slab.Form} must hold 0, and its constraint be concave in its terms";
        }

        if (!slab.Mean.Contains(_sinusoids[form].Mean(Weights, slab.Low, slab.High)))
        {
            yield return $"the integrals up to {slab.Form} were not shown to stay within the bounds in the proof";
        }

        // The constraint over y² is the same form in 1 and the secants.
        bool HoldsAt(Rational[] corner) => constraint.Zip(Slab.Products(corner, (a, b) => a * b))
            .Aggregate(Rational.Zero, (sum, term) => sum + (term.First * term.Second)) >= 0;

        var boxes = terms == 0 ? [] : _sinusoids[form].SecantBoxes(slab.Low, slab.High);
        if (!boxes.All(box => box.All(side => side.IsDefined) && Corners(box).All(HoldsAt)))
        {
            yield return $"the terms of {slab.Form} were not shown to meet the constraint that the proof uses";
        }
    }

    /// <summary>
    /// For y = c·x, the confinement with t a multiple of c gives V_low ≥ y²/S(c). On y's own faces the excess of g(y)
    /// over its share of V_low is known too, and that of every other form is not negative.
    /// </summary>
    private bool IsAboveLevelOnFaces(int form)
    {
        var (slab, linear) = (proof.Slabs[form], network.Forms[form].Value);
        var own = proof.Inverse.Where(monomial => monomial.IsIn(linear.Variables().AsSpan())).ToExact();
        var spread = own.Evaluate(state => linear[Monomial.Of(state)]);
        return spread > 0 && new[] { slab.Low, slab.High }.Select(Interval.Of).All(y =>
            (y * y * ((Interval)(1 / spread) - Interval.Of(slab.Mean.Low))) + _sinusoids[form].Potential(Weights, y)
                is { IsDefined: true } least && least.Low > Rational.FromDouble(function.Level));
    }

    private bool IsInside(Func<int, Interval> start)
    {
        var value = JointChecker.Enclose(function.Lyapunov.ToExact(), start);
        foreach (var (form, slab) in proof.Slabs.Index())
        {
            var y = JointChecker.Enclose(network.Forms[form].Value, start);
            if (!new Sector(slab.Low, slab.High).Contains(y))
            {
                return false;
            }

            value += _sinusoids[form].Potential(Weights, y);
        }

        return value.IsDefined && value.High < Rational.FromDouble(function.Level);
    }
}
