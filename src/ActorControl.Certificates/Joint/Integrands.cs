using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates;

/// <summary>Which terms of the equations a joint function may integrate, and how a result names them.</summary>
internal static class Integrands
{
    /// <summary>
    /// A term of one form in the states that some rate has. Its coefficients must be doubles, as a result writes them.
    /// </summary>
    public static bool CanIntegrate(Subsystem network, NonlinearTerm term) =>
        term is { Input: null, Arguments: [var argument] } && term.Weights.Any(weight => !weight.IsZero)
        && network.Forms[argument.Form].Value is var form && form.Variables().All(network.States.Contains)
        && form.Terms.All(each => each.Coefficient.ToDouble() is var near && double.IsFinite(near))
        && form.ToDouble().ToExact().Equals(form);

    /// <summary>The integral of the term's change from the equilibrium.</summary>
    public static IntegralTerm Of(Subsystem network, NonlinearTerm term, double weight)
    {
        var integrand =
            $"{Printing.Readable(term.Function, _ => "s")} - ({Printing.Readable(term.Function, _ => "0")})";
        var end = network.Forms[term.Arguments[0].Form].Value.ToDouble();
        return new(weight, integrand, end) { Function = term.Function };
    }

    public static bool IsIntegralOf(IntegralTerm claimed, Subsystem network, NonlinearTerm term) =>
        Of(network, term, claimed.Weight) is var own && own.Integrand == claimed.Integrand && own.To.Equals(claimed.To);
}
