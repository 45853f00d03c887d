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
    private readonly ConcurrentDictionary<SubsystemDesign, LocalProblem> _problems =
        new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<SubsystemDesign, Lazy<LocalOutcome>> _checked =
        new(ReferenceEqualityComparer.Instance);

    public int DistinctSolves => _outcomes.Count;

    /// <summary>The problem that this very entry answers, or null if no solver made it.</summary>
    public LocalProblem? ProblemOf(SubsystemDesign entry) => _problems.GetValueOrDefault(entry);

    public JobResult Run(Job job) => job switch
    {
        SolveJob solve => solve.IsFinal ? Check(Solve(solve)) : Solve(solve),
        CheckJob check => Check(check.Solved),
        SearchJob search => Once(job, [search.Subsystem.Index]),
        CheckNetworkJob check => Once(job, [.. Claims(check)]),
        JointJob joint => Joint(joint),
        OpenLoopJob => Once(job, []),
        _ => job.Run(parallel),
    };

    private static IEnumerable<object?> Claims(CheckNetworkJob check) =>
    [
        check.Decay.Rate, .. check.Decay.Weights, .. check.Candidate.All.Select(entry => entry.Design),
        .. check.Candidate.All.SelectMany(entry => entry.Assumed),
        .. check.Candidate.IsFirst ? [] : check.Candidate.AsRedesign(check.Decay).State.Values,
    ];

    private Solved Solve(SolveJob job)
    {
        LocalOutcome Outcome()
        {
            var outcome = ((Solved)(job with { IsFinal = false }).Run(parallel)).Outcome;
            _problems[outcome.Design] = job.Problem;
            return outcome;
        }

        return new Solved(job.Key, job.Problem, _outcomes.GetOrAdd(job.Problem, _ => new(Outcome)).Value);
    }

    private JointDesigned Joint(JointJob job)
    {
        var (before, trigger) = (job.Task.Before, job.Task.Trigger);
        var result = Once(job, [before.Joint, .. before.Redesigns, trigger.Time, .. trigger.Deviations]);
        var designed = (JointDesigned)result;
        return designed with { Ruling = designed.Ruling with { Serial = trigger.Serial } };
    }

    private Solved Check(Solved solved)
    {
        LocalOutcome Checked() => ((Solved)new CheckJob(solved).Run(parallel)).Outcome;
        var outcome = _checked.GetOrAdd(solved.Outcome.Design, _ => new(Checked));
        return solved with { Outcome = outcome.Value, IsChecked = true };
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
