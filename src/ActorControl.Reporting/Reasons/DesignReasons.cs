using ActorControl.Control.Design;
using static System.FormattableString;
using static ActorControl.Control.Design.DesignFailure;
using static ActorControl.Control.Design.DesignNote;

namespace ActorControl.Reporting;

/// <summary>Why a local design failed and what to try, and remarks on those that succeeded.</summary>
internal static class DesignReasons
{
    private const string SmallerDisturbance = "a smaller disturbance";
    private const string LowerRate = "a lower min-decay-rate";
    private const string OtherFunction = "another 'lyapunov'";

    public static string Of(DesignFailure failure) => "control design: " + failure switch
    {
        NotPositive =>
            "no proof was found that its Lyapunov function is positive definite with bounded level sets. "
            + "Give another 'lyapunov', or remove that key to have one searched for.",
        Unscalable =>
            "a Lyapunov function in its neighbourhood does not confine its states, or a level is too large to "
            + "compute with. Check the neighbours' 'lyapunov' and the size of the disturbance.",
        TooCoarse =>
            "its level set is so small beside the equilibrium's value that rounding the equilibrium to a double "
            + "outweighs its decay. Write the equations in deviations from the equilibrium, or raise min-level.",
        TooLarge(var excess) =>
            $"{excess}. Split the subsystem or its neighbours, or lower lyapunov-degree or control-degree.",
        NoRoom(var input) =>
            Invariant($"it needs feedback, but the offset of {input.Name}, {input.Offset:G4}, is at the end of its ")
            + $"control-limit {input.Limits}, and a law must move both ways. "
            + "Widen the limit, or choose another operating point.",
        TooSlow slow => "even with its neighbours at rest, " + Describe(slow),
        Outweighed(var level, var highest, var circumstances) =>
            Invariant($"its decay does not outweigh the linear coupling, at its level of {level:G4} ")
            + Invariant($"and its neighbours' of up to {highest:G4}. ")
            + Advice(circumstances, SmallerDisturbance, LowerRate, "merging it with a strongly coupled neighbour"),
        NoRow none => Describe(none),
        PastStateLimit(var overreach, var limit) =>
            $"its level set, which must hold the start, moves {Moves(overreach)} "
            + Invariant($"from {limit.Equilibrium:G6}, past the state-limit {limit.Limits}, ")
            + $"as the set reaches equally far both ways. {Advice(overreach)}",
        SingularAtEquilibrium(var term) =>
            $"{term} was not shown to be defined, with a bounded slope, on every side of the equilibrium. "
            + "Choose an equilibrium inside its domain, or write the term without a root or a quotient of 0, "
            + "as in abs(x) for sqrt(x^2).",
        OutsideDomain(var overreach, var term) =>
            $"the level sets, which must hold the start, move {Moves(overreach)}, "
            + $"and {term} is undefined or unbounded within that. {Advice(overreach)}",
        OverLimit(var first, var best, var circumstances) =>
            $"it would need a bound of {Describe(first)}"
            + (best.ControlDegree == first.ControlDegree ? ". " : $", or {Describe(best)}. ")
            + Advice(circumstances, "a higher control-limit", SmallerDisturbance),
        _ => throw Reasons.Unworded(failure),
    };

    public static string Of(DesignNote note) => note switch
    {
        ControlDegreeRaised(var degree) => $"the control degree was raised to {degree} to meet the control-limit",
        MultipliersRaised(var extra) => $"the multipliers' degree was raised by {extra}",
        LinearNeighboursUnbounded =>
            "to keep the problem small, the bounds on linearly coupled neighbours were not used, "
            + "so its effort may not be the least",
        BlocksEnlarged => "the Gram blocks were enlarged to the whole neighbourhood",
        _ => throw Reasons.Unworded(note),
    };

    private static string Describe(TooSlow slow)
    {
        var (rate, least, circumstances) = slow;
        var otherStart = circumstances.HasGivenLyapunov ? OtherFunction : "a guess near another equilibrium";
        return rate > 0
            ? Invariant($"its V decays at a rate of only about {rate:G4}, and min-decay-rate is {least:G4}. ")
                + Try([LowerRate, .. MoreInputs(circumstances)])
            : "its V cannot be made to decay exponentially near the equilibrium. "
                + Try([.. MoreInputs(circumstances), otherStart]);
    }

    private static string Describe(NoRow none)
    {
        var (level, loosest, circumstances) = none;
        var found = Invariant($"no comparison row was found at its level of {level:G4} and its neighbours' levels");
        var higherDegree = circumstances.Inputs == 0 ? "a higher lyapunov-degree" : "a higher control-degree";
        return loosest is null
            ? $"{found}. {Advice(circumstances, SmallerDisturbance, higherDegree)}"
            : $"{found}, where {Describe(loosest)}. {Advice(circumstances, SmallerDisturbance)}";
    }

    private static string Describe(LooseTerm loose) => loose.Reach is var (form, distance)
        ? Invariant($"{form} moves by up to {distance:G3}, and the mean slope of {loose.Term} ")
            + Invariant($"over that is anything from {loose.Low:G3} to {loose.High:G3}")
        : $"the gain {loose.Term} can change its sign";

    private static string Describe(Demand demand)
    {
        var bounds = demand.Bounds.Items.Select(
            needed => Invariant($"{needed.Bound:G3} on {needed.Input.Name} ({Allowed(needed.Input)})"));
        return $"{string.Join(" and ", bounds)} with a law of degree {demand.ControlDegree}";
    }

    private static string Allowed(InputRange input)
    {
        var room = input.Room!.Value.ToDouble();
        return input.Offset == 0 && input.Limits.Low == -input.Limits.High
            ? Invariant($"control-limit {room:G6}")
            : Invariant($"its control-limit {input.Limits} leaves {room:G3} either side of {input.Offset:G4}");
    }

    private static string Moves(Overreach overreach) => string.Join(
        " and ", overreach.Reaches.Items.Select(reach => Invariant($"{reach.Form} by up to {reach.Distance:G4}")));

    private static string Advice(Overreach overreach) => Advice(
        overreach.Circumstances, SmallerDisturbance, overreach.IsAtMinLevel ? "a lower min-level" : OtherFunction);

    private static string Advice(Circumstances circumstances, params IEnumerable<string> particular)
    {
        List<string> steps = circumstances.IsNegotiated ? [] : ["design.policy = negotiated"];
        if (circumstances.AreLevelsFarApart)
        {
            steps.Add("a higher min-level (the levels around it are too far apart for the solver's precision)");
        }

        return Try([.. steps, .. particular, .. MoreInputs(circumstances)]);
    }

    private static string[] MoreInputs(Circumstances circumstances) => circumstances switch
    {
        _ when circumstances.Inputs >= circumstances.States => [],
        { HasForms: true, Inputs: 0 } => ["an input"],
        { HasForms: true } => ["another input"],
        { Inputs: 0 } => ["a 'controlled' state"],
        _ => ["another 'controlled' state"],
    };

    private static string Try(string[] steps) =>
        steps is [var only] ? $"Try {only}." : $"Try {string.Join(", ", steps[..^1])}, or {steps[^1]}.";
}
