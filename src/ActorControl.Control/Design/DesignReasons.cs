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

    private const double WidestLevelRatio = 1e6;

    public static string TooLarge(SosTooLargeException cause) =>
        $"control design: {cause.Message}. Split the subsystem or its neighbours, or lower lyapunov-degree or control-degree.";

    public static string TooSlow(LocalProblem problem, double rate) => "control design: even with its neighbours at rest, " + (rate > 0
        ? Invariant($"its V decays at a rate of only about {rate:G2}, and min-decay-rate is {problem.Options.MinDecayRate.ToDouble():G4}. ")
            + Try(["a lower min-decay-rate", .. MoreInputs(problem)])
        : "its V cannot be made to decay exponentially near the equilibrium. "
            + Try([.. MoreInputs(problem), problem.Subsystem.GivenLyapunov is null ? "a guess near another equilibrium" : "another 'lyapunov'"]));

    public static string Outweighed(LocalProblem problem) =>
        Invariant($"control design: its decay does not outweigh the linear coupling, at its level of {problem.Own.Level:G4} ")
        + Invariant($"and its neighbours' of up to {problem.Neighbours.Select(offer => offer.Level).DefaultIfEmpty().Max():G4}. ")
        + Advice(problem, "a smaller disturbance", "a lower min-decay-rate", "merging it with a strongly coupled neighbour");

    public static string NoneAtTheseLevels(LocalProblem problem) => Invariant(
        $"control design: no comparison row was found at its level of {problem.Own.Level:G4} and its neighbours' levels. ")
        + Advice(problem, "a smaller disturbance", problem.Subsystem.Inputs.IsEmpty ? "a higher lyapunov-degree" : "a higher control-degree");

    /// <summary>Names the bounds that the first and the best solution over the limits would need.</summary>
    public static string OverLimit(LocalProblem problem, IReadOnlyList<LocalSolution> solutions)
    {
        var subsystem = problem.Subsystem;
        string Needs(LocalSolution solution) => string.Join(" and ", solution.OverLimit.Select(law => Invariant(
            $"{law.Bound:G3} on {subsystem.StateNames[subsystem.States.IndexOf(law.Input.State)]} (control-limit {law.Input.Limit!.Value.ToDouble():G6})")))
            + $" with a law of degree {solution.Attempt.ControlDegree}";

        var (first, best) = (solutions[0], solutions.MinBy(solution => solution.OverLimit.Sum(law => law.Bound))!);
        return $"control design: it would need a bound of {Needs(first)}"
            + (best.Attempt.ControlDegree == first.Attempt.ControlDegree ? ". " : $", or {Needs(best)}. ")
            + Advice(problem, "a higher control-limit", "a smaller disturbance");
    }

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
        problem.Subsystem.Inputs.Length == problem.Subsystem.States.Length ? []
        : problem.Subsystem.Inputs.IsEmpty ? ["a 'controlled' state"] : ["another 'controlled' state"];

    private static string Try(string[] steps) => steps is [var only] ? $"Try {only}." : $"Try {string.Join(", ", steps[..^1])}, or {steps[^1]}.";
}
