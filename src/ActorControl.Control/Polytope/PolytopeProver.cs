using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Joint;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Polytope;

/// <summary>Turns a set into claims and proofs, which hold for any start inside it. It needs no solver.</summary>
internal static class PolytopeProver
{
    /// <summary>The rates that are tried, as multiples of the model's least.</summary>
    private static readonly double[] RateFactors = [1000, 300, 100, 30, 10, 3, 1 + PolytopeSet.Margin];

    /// <summary>Null if V is not shown to fall. The design has not had the exact check yet.</summary>
    public static JointDesign? Prove(PolytopeSet set)
    {
        var (model, whole, weights) = (set.Network.Model, set.Network.Whole, set.Function.Weights);
        var function = new JointFunction(set.Function.Polynomial, set.Level)
        {
            Integrals = [.. whole.Terms.Zip(weights, (term, weight) => Integrands.Of(whole, term, weight))],
        };
        ImmutableArray<Slab> slabs = [.. whole.Forms.Select((_, form) => SlabOf(set, form))];
        var equations = new PolytopeEquations(whole, function, weights, slabs);

        // A higher rate also needs less for the residuals, so what holds with the least one's share holds with its own.
        var least = model.Design.MinDecayRate.ToDouble();
        var (slack, upper) = (equations.DecaySlack(least, Rounding.Floor).ToDouble(), equations.Upper.ToDouble());
        var rate =
            least * RateFactors.FirstOrDefault(factor => Squares(slack - (2 * factor * least * upper)) is not null);
        if (rate == 0 || Squares(equations.DecaySlack(rate, Rounding.Floor).ToDouble()) is not { } decay
            || Squares(equations.Confinement(set.Inverse).ToDouble()) is not { } confinement)
        {
            return null;
        }

        StateRange RangeOf(int state) =>
            StateRange.Around(state, model.Equilibrium[state], slabs[whole.FormOf(state)].Reach);

        return new JointDesign(
            function with { Polytope = new(slabs, set.Inverse, confinement, decay) },
            [.. model.Subsystems.Select(each =>
                SubsystemDesign.OfJointDesign with { Ranges = [.. each.States.Select(RangeOf)] })],
            rate,
            Rounding.Floor);
    }

    private static NonNegativityProof? Squares(Polynomial<double> form) =>
        GramRounding.RoundQuadratic(form, form.Variables());

    /// <summary>A form without terms gets the faces at which V_low passes the level.</summary>
    private static Slab SlabOf(PolytopeSet set, int form)
    {
        var (text, value) = set.Network.Whole.Forms[form];
        var angle = set.Network.Angles.TakeWhile(each => each.Index != form).Count();
        var reach = (1 + PolytopeSet.Margin) * Math.Sqrt(set.Level * set.Spread(value.ToDouble()));
        return set.Ranges.ElementAtOrDefault(angle) is var (low, high, constraint)
            ? new(text, low, high, set.Means[angle], constraint)
            : new(text, -reach, reach, Mean: default, Constraint: []);
    }
}
