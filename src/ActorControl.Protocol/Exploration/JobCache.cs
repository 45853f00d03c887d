using System.Collections.Concurrent;
using ActorControl.Certificates;
using ActorControl.Control.Design;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Runs each job once for each input. Inputs are compared by what the job would see, never by the names that the
/// protocol gave them, so a role that mixes up offers gets the answer that it really asked for.
/// </summary>
internal sealed class JobCache(ParallelOptions parallel)
{
    private readonly ConcurrentDictionary<Inputs, Lazy<JobResult>> _results = [];
    private readonly ConcurrentDictionary<LocalProblem, Lazy<LocalOutcome>> _outcomes = new(new SameProblem());
    private readonly ConcurrentDictionary<SubsystemDesign, LocalProblem> _problems = new(ReferenceEqualityComparer.Instance);

    public int DistinctSolves => _outcomes.Count;

    /// <summary>The problem that this very entry answers, or null if no solver made it.</summary>
    public LocalProblem? ProblemOf(SubsystemDesign entry) => _problems.GetValueOrDefault(entry);

    public JobResult Run(Job job) => job switch
    {
        SolveJob solve => new Solved(solve.Key, _outcomes.GetOrAdd(solve.Problem, _ => new(() => Solve(solve))).Value),
        SearchJob search => Once(job, [search.Subsystem.Index]),
        CheckRegionsJob check => Once(job, [.. check.Regions.Subsystems]),
        CheckDesignJob check => Once(job, [.. Claims(check.Design, check.Next)]),
        OpenLoopJob => Once(job, []),
        _ => job.Run(parallel),
    };

    private static IEnumerable<object?> Claims(NetworkDesign design, Redesign? next) =>
    [
        .. design.Subsystems,
        .. Claims(design.Decay),
        .. (next is null ? design.Redesigns : design.Redesigns.Add(next)).SelectMany(Claims),
    ];

    private static IEnumerable<object?> Claims(Redesign redesign) =>
        [redesign.Time, .. redesign.State.Values, .. redesign.Subsystems.Keys,
            .. redesign.Subsystems.Values, .. Claims(redesign.Decay)];

    private static IEnumerable<object?> Claims(DecayProof? decay) => [decay?.Rate, .. decay?.Weights ?? []];

    private LocalOutcome Solve(SolveJob job)
    {
        var outcome = ((Solved)job.Run(parallel)).Outcome;
        _problems[outcome.Design] = job.Problem;
        return outcome;
    }

    private JobResult Once(Job job, object?[] inputs) =>
        _results.GetOrAdd(new Inputs([job.GetType(), .. inputs]), _ => new(() => job.Run(parallel))).Value;

    private sealed record Inputs(object?[] Values)
    {
        public bool Equals(Inputs? other) => other is not null && Values.SequenceEqual(other.Values);

        public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
    }

    private sealed class SameProblem : IEqualityComparer<LocalProblem>
    {
        public bool Equals(LocalProblem? x, LocalProblem? y) =>
            x is not null && y is not null && Same(x.Own, y.Own) && x.Neighbours.Length == y.Neighbours.Length
            && x.Neighbours.Zip(y.Neighbours, Same).All(same => same);

        public int GetHashCode(LocalProblem problem) =>
            problem.Neighbours.Aggregate(Hash(problem.Own), (hash, offer) => HashCode.Combine(hash, Hash(offer)));

        private static int Hash(Offer offer) =>
            HashCode.Combine(offer.Subsystem, offer.Level, offer.Function.Terms.FirstOrDefault().Coefficient);

        private static bool Same(Offer x, Offer y) =>
            x.Directions.SequenceEqual(y.Directions) && x == y with { Directions = x.Directions };
    }
}
