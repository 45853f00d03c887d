using ActorControl.Control.Enclosures;
using ActorControl.Models;
using ActorControl.Optimization.Sos;
using static System.FormattableString;

namespace ActorControl.Control.Design;

/// <summary>Why a local design failed, and what to try. None of these says that the network is unstable.</summary>
internal static class DesignReasons
{
    public const string NotPositive =
        "control design: no proof was found that its Lyapunov function is positive definite with bounded level sets. "
        + "Give another 'lyapunov', or remove that key to have one searched for.";

    public const string Unscalable =
        "control design: a Lyapunov function in its neighbourhood does not confine its states, or a level is too large to "
        + "compute with. Check the neighbours' 'lyapunov' and the size of the disturbance.";

    public const string TooCoarse =
        "control design: its level set is so small beside the equilibrium's value that rounding the equilibrium to a double "
        + "outweighs its decay. Write the equations in deviations from the equilibrium, or raise min-level.";

    private const double WidestLevelRatio = 1e6;

    public static string TooLarge(SosTooLargeException cause) =>
        $"control design: {cause.Message}. Split the subsystem or its neighbours, or lower lyapunov-degree or control-degree.";

    public static string NoRoom(Input input) =>
        Invariant($"control design: it needs feedback, but the offset of {input.Name}, {input.Offset:G4}, is at the end of its ")
        + $"control-limit {input.Limits}, and a law must move both ways. Widen the limit, or choose another operating point.";

    public static string TooSlow(LocalProblem problem, double rate) => "control design: even with its neighbours at rest, " + (rate > 0
        ? Invariant($"its V decays at a rate of only about {rate:G4}, and min-decay-rate is {problem.Options.MinDecayRate.ToDouble():G4}. ")
            + Try(["a lower min-decay-rate", .. MoreInputs(problem)])
        : "its V cannot be made to decay exponentially near the equilibrium. "
            + Try([.. MoreInputs(problem), problem.Subsystem.GivenLyapunov is null ? "a guess near another equilibrium" : "another 'lyapunov'"]));

    public static string Outweighed(LocalProblem problem) =>
        Invariant($"control design: its decay does not outweigh the linear coupling, at its level of {problem.Own.Level:G4} ")
        + Invariant($"and its neighbours' of up to {problem.Neighbours.Select(offer => offer.Level).DefaultIfEmpty().Max():G4}. ")
        + Advice(problem, "a smaller disturbance", "a lower min-decay-rate", "merging it with a strongly coupled neighbour");

    public static string NoneAtTheseLevels(Neighbourhood neighbourhood)
    {
        var problem = neighbourhood.Problem;
        var found = Invariant($"control design: no comparison row was found at its level of {problem.Own.Level:G4} and its neighbours' levels");
        return WidestSector(neighbourhood.Enclosure) is { } sector
            ? $"{found}, where {sector}. {Advice(problem, "a smaller disturbance")}"
            : $"{found}. {Advice(problem, "a smaller disturbance", problem.Subsystem.Inputs.IsEmpty ? "a higher lyapunov-degree" : "a higher control-degree")}";
    }

    public static string Obstructed(LocalProblem problem, Enclosure enclosure)
    {
        var (subsystem, obstacle) = (problem.Subsystem, enclosure.Obstacles[0]);
        var moves = string.Join(" and ", obstacle.Forms.Select(form => Invariant($"{subsystem.Forms[form].Text} by up to {enclosure.Reaches[form]:G4}")));
        var involved = obstacle is Obstacle.StateLimit ? [problem.Own] : problem.Members;
        var isAtRest = involved.Any(member => member.Level <= problem.Options.MinLevel.RoundUp());
        var advice = Advice(problem, "a smaller disturbance", isAtRest ? "a lower min-level" : "another 'lyapunov'");
        return "control design: " + obstacle switch
        {
            Obstacle.StateLimit { Position: var k } => Invariant(
                $"its level set, which must hold the start, moves {moves} from {subsystem.StateLimits[k].Equilibrium:G6}, ")
                + $"past the state-limit {subsystem.StateLimits[k].Limits}, as the set reaches equally far both ways. {advice}",
            Obstacle.Domain { Excess: double.PositiveInfinity, Term.Text: var term } =>
                $"{term} was not shown to be defined, with a bounded slope, on every side of the equilibrium. "
                + "Choose an equilibrium inside its domain, or write the term without a root or a quotient of 0, as in abs(x) for sqrt(x^2).",
            Obstacle.Domain { Term.Text: var term } =>
                $"the level sets, which must hold the start, move {moves}, and {term} is undefined or unbounded within that. {advice}",
            _ => throw new ArgumentOutOfRangeException(nameof(enclosure)),
        };
    }

    /// <summary>Names the bounds that the first and the best solution over the limits would need.</summary>
    public static string OverLimit(LocalProblem problem, IReadOnlyList<LocalSolution> solutions)
    {
        string Needs(LocalSolution solution) => string.Join(" and ", solution.OverLimit.Select(law => Invariant(
            $"{law.Bound:G3} on {law.Input.Name} ({Allowed(law.Input)})")))
            + $" with a law of degree {solution.Attempt.ControlDegree}";

        var (first, best) = (solutions[0], solutions.MinBy(solution => solution.OverLimit.Sum(law => law.Bound))!);
        return $"control design: it would need a bound of {Needs(first)}"
            + (best.Attempt.ControlDegree == first.Attempt.ControlDegree ? ". " : $", or {Needs(best)}. ")
            + Advice(problem, "a higher control-limit", "a smaller disturbance");
    }

    private static string Allowed(Input input) => input.Offset == 0 && input.Limits.Low == -input.Limits.High
        ? Invariant($"control-limit {input.Limit!.Value.ToDouble():G6}")
        : Invariant($"its control-limit {input.Limits} leaves {input.Limit!.Value.ToDouble():G3} either side of {input.Offset:G4}");

    /// <summary>The slope that is least certain beside its size, in words.</summary>
    private static string? WidestSector(Enclosure enclosure) => (
        from pair in enclosure.Subsystem.Terms.Zip(enclosure.Proof.Terms)
        from k in Enumerable.Range(0, pair.Second.Sectors.Length)
        let sector = pair.Second.Sectors[k]
        let weight = pair.First.Weights.Max(each => each.Magnitude).ToDouble()
        let form = pair.First.Input is null ? pair.First.Arguments[k].Form : (int?)null
        where form is not null || sector.Low * sector.High <= 0
        orderby form is { } y ? weight * (sector.High - sector.Low) * enclosure.Reaches[y] : double.PositiveInfinity descending
        select form is { } y
            ? Invariant($"{enclosure.Subsystem.Forms[y].Text} moves by up to {enclosure.Reaches[y]:G3}, and the mean slope of {pair.First.Text} ")
                + Invariant($"over that is anything from {sector.Low:G3} to {sector.High:G3}")
            : $"the gain {pair.First.Text} can change its sign").FirstOrDefault();

    private static string Advice(LocalProblem problem, params IEnumerable<string> particular)
    {
        List<string> steps = problem.Options.Policy == Policy.Negotiated ? [] : ["design.policy = negotiated"];
        var levels = problem.Neighbours.Append(problem.Own).Select(offer => offer.Level).ToArray();
        if (levels.Max() > WidestLevelRatio * levels.Min())
        {
            steps.Add("a higher min-level (the levels around it are too far apart for the solver's precision)");
        }

        return Try([.. steps, .. particular, .. MoreInputs(problem)]);
    }

    private static string[] MoreInputs(LocalProblem problem) =>
        problem.Subsystem.Inputs.Length >= problem.Subsystem.States.Length ? []
        : !problem.Subsystem.Forms.IsEmpty ? [problem.Subsystem.Inputs.IsEmpty ? "an input" : "another input"]
        : problem.Subsystem.Inputs.IsEmpty ? ["a 'controlled' state"] : ["another 'controlled' state"];

    private static string Try(string[] steps) =>
        steps is [var only] ? $"Try {only}." : $"Try {string.Join(", ", steps[..^1])}, or {steps[^1]}.";
}
