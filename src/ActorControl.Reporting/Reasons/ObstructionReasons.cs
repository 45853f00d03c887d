using ActorControl.Control.Structure;
using static ActorControl.Control.Structure.Obstruction;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>What in the equations rules out every design, and how to change them.</summary>
internal static class ObstructionReasons
{
    public static string Of(Obstruction obstruction) => obstruction switch
    {
        Conserved conserved =>
            $"{Sum(conserved)} is conserved{(conserved.IsExact ? "" : " to first order")}, and no input changes it, "
            + "so a start with another value of it need not return: expect a line of equilibria. "
            + $"Use that constant to eliminate {conserved.States.Items[^1]}, or add an input that changes it.",
        Unreached { Growth: > 0 } mode =>
            $"{Subject(mode)} is unstable, with a growth rate of {Number(mode.Growth)}, and {Remedy(mode)}",
        Unreached mode =>
            $"{Subject(mode)} does not decay exponentially, as on a line of equilibria or without damping, "
            + $"and {Remedy(mode)}",
        _ => throw Reasons.Unworded(obstruction),
    };

    private static string Subject(Unreached mode) =>
        mode.States.Items is [var only] ? $"the state {only}" : $"a joint motion of {List(mode.States.Items)}";

    private static string Remedy(Unreached mode) =>
        (mode.HasInputs ? "no input reaches it near the equilibrium. " : "the model has no input. ")
        + $"Add an input that acts on {mode.States.Items[0]}, for example by listing it under 'controlled', "
        + "or choose another equilibrium.";

    private static string Sum(Conserved conserved)
    {
        static string Term(string state, double weight) =>
            (weight < 0 ? " - " : " + ") + (Math.Abs(weight) == 1 ? state : $"{Number(Math.Abs(weight))}*{state}");
        var (states, weights) = (conserved.States.Items, conserved.Weights.Items);
        var shown = string.Concat(states.Zip(weights, Term).Take(MostNamed))[" + ".Length..];
        return states.Length > MostNamed ? $"the sum {shown} + ... of {states.Length} states" : $"the quantity {shown}";
    }
}
