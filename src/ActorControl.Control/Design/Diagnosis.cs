using ActorControl.Control.Enclosures;
using ActorControl.Models;
using static ActorControl.Control.Design.DesignFailure;

namespace ActorControl.Control.Design;

/// <summary>Gathers from a failed problem the numbers that explain the failure.</summary>
internal static class Diagnosis
{
    // Beyond this ratio of levels, the smaller one's terms are lost in the solver's error.
    private const double WidestLevelRatio = 1e6;

    public static DesignFailure NoRoom(Input input) => new NoRoom(RangeOf(input));

    public static DesignFailure TooSlow(LocalProblem problem, double rate) =>
        new TooSlow(rate, problem.Options.MinDecayRate.ToDouble(), CircumstancesOf(problem));

    public static DesignFailure Outweighed(LocalProblem problem)
    {
        var highest = problem.Neighbours.Select(offer => offer.Level).DefaultIfEmpty().Max();
        return new Outweighed(problem.Own.Level, highest, CircumstancesOf(problem));
    }

    public static DesignFailure NoneAtTheseLevels(Neighbourhood neighbourhood)
    {
        var problem = neighbourhood.Problem;
        return new NoRow(problem.Own.Level, LoosestTerm(neighbourhood.Enclosure), CircumstancesOf(problem));
    }

    public static DesignFailure Obstructed(LocalProblem problem, Enclosure enclosure)
    {
        var obstacle = enclosure.Obstacles[0];
        var reaches = obstacle.Forms.Select(form => ReachOf(enclosure, form));
        var involved = obstacle is Obstacle.StateLimit ? [problem.Own] : problem.Members;
        var isAtMinLevel = involved.Any(member => member.Level <= problem.Options.MinLevel.RoundUp());
        var overreach = new Overreach(new([.. reaches]), isAtMinLevel, CircumstancesOf(problem));
        return obstacle switch
        {
            Obstacle.StateLimit { Position: var k } => new PastStateLimit(overreach, problem.Subsystem.StateLimits[k]),
            Obstacle.Domain { Excess: double.PositiveInfinity } domain => new SingularAtEquilibrium(domain.Term.Text),
            Obstacle.Domain domain => new OutsideDomain(overreach, domain.Term.Text),
            _ => throw new ArgumentOutOfRangeException(nameof(enclosure)),
        };
    }

    public static DesignFailure OverLimit(LocalProblem problem, IReadOnlyList<LocalSolution> solutions)
    {
        var best = solutions.MinBy(solution => solution.OverLimit.Sum(law => law.Bound))!;
        return new OverLimit(DemandOf(solutions[0]), DemandOf(best), CircumstancesOf(problem));
    }

    private static Demand DemandOf(LocalSolution solution)
    {
        var bounds = solution.OverLimit.Select(law => new NeededBound(RangeOf(law.Input), law.Bound));
        return new Demand(solution.Attempt.ControlDegree, new([.. bounds]));
    }

    private static InputRange RangeOf(Input input) => new(input.Name, input.Limits, input.Offset);

    private static FormReach ReachOf(Enclosure enclosure, int form) =>
        new(enclosure.Subsystem.Forms[form].Text, enclosure.Reaches[form]);

    /// <summary>The term whose slope is least certain beside its size.</summary>
    private static LooseTerm? LoosestTerm(Enclosure enclosure) => (
        from pair in enclosure.Subsystem.Terms.Zip(enclosure.Proof.Terms)
        from k in Enumerable.Range(0, pair.Second.Sectors.Length)
        let sector = pair.Second.Sectors[k]
        let weight = pair.First.Weights.Max(each => each.Magnitude).ToDouble()
        let reach = pair.First.Input is null ? ReachOf(enclosure, pair.First.Arguments[k].Form) : null
        where reach is not null || sector.Low * sector.High <= 0
        orderby (weight * (sector.High - sector.Low) * reach?.Distance) ?? double.PositiveInfinity descending
        select new LooseTerm(pair.First.Text, reach, sector.Low, sector.High)).FirstOrDefault();

    private static Circumstances CircumstancesOf(LocalProblem problem)
    {
        var levels = problem.Members.Select(offer => offer.Level).ToArray();
        return new Circumstances(
            IsNegotiated: problem.Method.Negotiates,
            AreLevelsFarApart: levels.Max() > WidestLevelRatio * levels.Min(),
            HasGivenLyapunov: problem.Subsystem.GivenLyapunov is not null,
            HasForms: !problem.Subsystem.Forms.IsEmpty,
            problem.Subsystem.Inputs.Length,
            problem.Subsystem.States.Length);
    }
}
