using System.Diagnostics;
using ActorControl.Certificates;
using ActorControl.Control.Joint;

namespace ActorControl.Protocol;

/// <summary>Searches for a joint design, and accepts only one that passes the very check that verify makes.</summary>
internal sealed record JointJob(DesignJointly Task) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        var checkTime = TimeSpan.Zero;
        bool Holds(JointDesign candidate)
        {
            var (start, design) = (Stopwatch.GetTimestamp(), With(candidate));
            var verdict = Task.IsFirst
                ? DesignChecker.Check(Task.Model, design, parallel)
                : DesignChecker.CheckRedesign(Task.Model, design, design.Redesigns[^1], elsewhere: null, parallel);
            checkTime += Stopwatch.GetElapsedTime(start);
            return verdict.Holds;
        }

        var outcome = new JointDesigner(Task.Model, Task.Trigger.Deviations, parallel.CancellationToken).Design(Holds);
        var result = outcome.Design is { } found ? With(found) with { IsCertified = true } : Failed(outcome);
        return new JointDesigned(new JointRuling(Task.Trigger.Serial, result)) { CheckTime = checkTime };
    }

    private NetworkDesign With(JointDesign found) =>
        With(found.Entries, found.Function, new DecayProof(found.Rate, Weights: [])) with
        {
            Floor = Math.Max(found.Floor, Task.Before.Floor),
        };

    private NetworkDesign Failed(JointOutcome outcome)
    {
        ImmutableArray<SubsystemDesign> none = [.. Task.Model.Subsystems.Select(_ => SubsystemDesign.OfJointDesign)];
        var time = Task.IsFirst ? (double?)null : Task.Trigger.Time;
        var failure = new NetworkFailure.NoJointDesign(outcome.Obstacle, outcome.Share, outcome.Margin);
        return With(none, function: null, decay: null) with
        {
            IsCertified = false,
            Failure = failure with { RedesignTime = time },
        };
    }

    private NetworkDesign With(ImmutableArray<SubsystemDesign> entries, JointFunction? function, DecayProof? decay)
    {
        static ImmutableSortedDictionary<int, T> Numbered<T>(ImmutableArray<T> items) =>
            items.Index().ToImmutableSortedDictionary(each => each.Index, each => each.Item);

        var (before, effort) = (Task.Before, entries.Sum(entry => entry.Effort));
        if (Task.IsFirst)
        {
            return before with { Subsystems = entries, Joint = function, Decay = decay, TotalEffort = effort };
        }

        var redesign = new Redesign(Task.Trigger.Time)
        {
            State = Numbered(Task.Trigger.Deviations),
            Subsystems = Numbered(entries),
            Joint = function,
            Decay = decay,
        };
        return before with { Redesigns = before.Redesigns.Add(redesign) };
    }
}

internal sealed record JointDesigned(JointRuling Ruling) : JobResult;
