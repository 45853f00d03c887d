using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// The part of the exact check that no subsystem can make alone: the start, the decay rate, and that each proof was
/// checked against the very functions and levels that its neighbours ended with. It compares values, and trusts no key.
/// </summary>
internal sealed record CheckNetworkJob(CandidateDesign Candidate, DecayProof Decay) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var (model, before) = (Candidate.Model, Candidate.Before);
        var verdict = Candidate.IsFirst
            ? DesignChecker.CheckNetwork(model, Candidate.With(Decay), FalseAssumptions, parallel)
            : DesignChecker.CheckRedesign(model, before, Candidate.AsRedesign(Decay), FalseAssumptions, parallel);
        return new NetworkChecked(verdict.Refutations);
    }

    private IEnumerable<string> FalseAssumptions(Subsystem subsystem)
    {
        var entries = subsystem.Neighbours.Select(j => Candidate.All[j].Design);
        var actual = entries.Select(entry => new LevelSet(entry.Lyapunov, entry.Level));
        return Candidate.All[subsystem.Index].Assumed.SequenceEqual(actual)
            ? []
            : ["its proof was checked for other functions or levels than its neighbours have"];
    }
}

internal sealed record NetworkChecked(ImmutableArray<Refutation> Refutations) : JobResult;
