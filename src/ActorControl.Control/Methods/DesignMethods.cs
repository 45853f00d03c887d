using ActorControl.Control.Joint;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Control.Methods;

/// <summary>The one place where a policy's name becomes its behaviour.</summary>
internal static class DesignMethods
{
    /// <summary>
    /// A negotiation solves each problem some tens of times, which above this size is left to the user to ask for.
    /// </summary>
    public const int MostNegotiated = 2000;

    /// <summary>The method of a policy in which subsystems design.</summary>
    public static IComparisonMethod Method(this DesignOptions options) => options.Policy switch
    {
        Policy.Local => new LocalMethod(options.Coordinator),
        Policy.Hurwitz => new HurwitzMethod(),
        Policy.Negotiated => new NegotiatedMethod(),
        _ => throw new ArgumentOutOfRangeException(nameof(options), options.Policy, "It has no comparison matrix."),
    };

    /// <summary>Whether any method that the options may lead to needs a coordinator.</summary>
    public static bool MayNeedCoordinator(this DesignOptions options) =>
        options.FallsBack || options.Policy is Policy.Joint or Policy.Auto || options.Method().NeedsCoordinator;

    public static bool CoversMarginsOf(this Policy policy, NetworkModel model) =>
        model.Margins.IsNone || policy is Policy.Joint or Policy.Auto;

    /// <exception cref="InputException">The model asks for margins that the policy cannot prove.</exception>
    public static void RequireCoversMarginsOf(this Policy policy, NetworkModel model)
    {
        if (!policy.CoversMarginsOf(model))
        {
            var keys = Phrases.List(model.Margins.Asked.Select(model.Margins.KeyOf));
            throw new InputException(
                $"design.policy: the policy {policy.Name()} cannot prove {keys}. Use joint or auto, which can.");
        }
    }

    /// <summary>The methods to try, in order. They follow from the model alone, never from the clock.</summary>
    public static IEnumerable<IDesignMethod> ToTry(NetworkModel model)
    {
        if (!model.Margins.IsNone)
        {
            yield return new JointMethod();
            yield break;
        }

        if (model.Design.Policy != Policy.Auto)
        {
            yield return model.Design.Policy == Policy.Joint ? new JointMethod() : model.Design.Method();
        }

        if (model.Design.Policy == Policy.Auto || model.Design.FallsBack)
        {
            // The joint method leaves no state in the subsystems, so it can win although another ran after it.
            if (JointSize.SuitsAuto(model))
            {
                yield return new JointMethod();
            }

            yield return model.Subsystems.Length <= MostNegotiated ? new NegotiatedMethod() : new HurwitzMethod();
        }
    }
}
