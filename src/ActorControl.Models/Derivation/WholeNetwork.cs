using ActorControl.Models.Expressions;

namespace ActorControl.Models.Derivation;

/// <summary>
/// The network as one subsystem, in which a term that stands in several equations is one term. Its forms are the
/// states, then the tolerances' errors, and then the other linear forms in its terms.
/// </summary>
internal static class WholeNetwork
{
    /// <summary>The tolerance whose error a form is; null for a form in the states.</summary>
    public static int? ToleranceOf(this NetworkModel model, int form) =>
        form - model.StateNames.Length is >= 0 and var k && k < model.Margins.Tolerances.Length ? k : null;

    /// <param name="model">A model that has its <see cref="NetworkModel.Trees"/>.</param>
    /// <param name="point">The equilibrium, followed by the named inputs' offsets.</param>
    /// <param name="keepsPolynomials">
    /// Whether polynomial summands above degree 1 are expanded. Otherwise they are terms.
    /// </param>
    /// <returns>Null if a function is not defined at the point, or a limit on size is passed.</returns>
    public static Subsystem? About(NetworkModel model, ImmutableArray<double> point, bool keepsPolynomials)
    {
        var limits = new StateLimit[model.StateNames.Length];
        foreach (var (state, limit) in model.Subsystems.SelectMany(
            subsystem => subsystem.States.Zip(subsystem.StateLimits)))
        {
            limits[state] = limit with { Limits = limit.Limits.Within(limits[state].Limits) };
        }

        var outline = new Subsystem
        {
            Index = 0,
            Name = model.Name,
            States = [.. Enumerable.Range(0, limits.Length)],
            StateNames = model.StateNames,
            StateLimits = [.. limits],
            Inputs = [.. model.Subsystems.SelectMany(subsystem => subsystem.Inputs).OrderBy(input => input.Variable)],
        };
        var builder = new ExpressionBuilder(new BoundedAlgebra(ModelLimits.BaseWork, ModelLimits.Degree));
        try
        {
            var trees = model.UncertainTrees.IsEmpty ? model.Trees : model.UncertainTrees;
            var nominal = point.AddRange(model.Margins.Tolerances.Select(_ => 0.0));
            var centring = new Centring(outline, nominal, model.NameOf, builder, model.FirstError)
            {
                JoinsMirrors = true,
                MostDegree = keepsPolynomials ? int.MaxValue : 1,
            };
            return centring.Centre(trees);
        }
        catch (ExpressionException)
        {
            return null;
        }
    }
}
