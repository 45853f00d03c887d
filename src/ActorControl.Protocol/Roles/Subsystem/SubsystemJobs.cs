using System.Diagnostics;
using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>Searches for a region, and withdraws one that fails the exact check.</summary>
internal sealed record SearchJob(Subsystem Subsystem, DesignOptions Options) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var region = LyapunovSearch.Find(Subsystem, Options, parallel.CancellationToken);
        return new Searched(region.Failure is not null || RegionChecker.Holds(Subsystem, region)
            ? region
            : region with { Failure = new RegionRefuted(), IsGlobal = false, Proof = null });
    }
}

internal sealed record Searched(Region Region) : JobResult;

/// <summary>Solves a local problem. Only a final answer is worth the exact check.</summary>
internal sealed record SolveJob(ProblemKey Key, LocalProblem Problem, bool IsFinal) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var solved = new Solved(Key, Problem, LocalDesigner.Design(Problem, parallel.CancellationToken));
        return IsFinal ? new CheckJob(solved).Run(parallel) : solved;
    }
}

/// <summary>Checks a subsystem's own proof exactly, against the offers that it was made for.</summary>
internal sealed record CheckJob(Solved Solved) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var (start, outcome) = (Stopwatch.GetTimestamp(), Solved.Outcome);
        if (outcome.Design is { Failure: null } design && FirstFalseClaim(Solved.Problem, design) is { } claim)
        {
            var withdrawn = new SubsystemDesign(design.Lyapunov, design.Level) { Failure = new DesignRefuted(claim) };
            outcome = outcome with { Design = withdrawn with { Remarks = design.Remarks } };
        }

        return Solved with { Outcome = outcome, IsChecked = true, CheckTime = Stopwatch.GetElapsedTime(start) };
    }

    private static string? FirstFalseClaim(LocalProblem problem, SubsystemDesign design)
    {
        Offer? OfferOf(int subsystem) => problem.Neighbours.FirstOrDefault(offer => offer.Subsystem == subsystem);
        SubsystemDesign? DesignOf(int subsystem) =>
            subsystem == problem.Subsystem.Index ? design
            : OfferOf(subsystem) is { } offer ? new(offer.Function, offer.Level)
            : null;

        try
        {
            var (subsystem, policy) = (problem.Subsystem, problem.Options.Policy);
            var claims = SubsystemChecker.FalseClaims(subsystem, policy, Rounding.Floor, DesignOf);
            return claims.FirstOrDefault();
        }
        catch (NotFiniteNumberException)
        {
            return "one of its numbers is not finite";
        }
    }
}

internal sealed record Solved(ProblemKey Key, LocalProblem Problem, LocalOutcome Outcome, bool IsChecked = false)
    : JobResult;
