using ActorControl.Models;
using ActorControl.Protocol;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>The report of a run.</summary>
internal static class RunReport
{
    public static Page Compose(RunResult run, ParallelOptions parallel)
    {
        var (view, cancellation) = (new RunView(run), parallel.CancellationToken);
        var page = new Page("Control design", run.Model.Name, Verdicts.Of(run)) { Facts = Facts(run) };
        if (view.IsJoint)
        {
            AddCommonSections(page, view, cancellation);
            CornerSection.AddTo(page, view, cancellation);
            JointSection.AddSlices(page, view, cancellation);
            return page;
        }

        var start = run.Model.InitialDeviations();
        Operation? OperationOf(Subsystem subsystem) => view.Entries[subsystem.Index] is { Level: > 0 } entry
            ? new(
                new SublevelSet(subsystem, entry.Lyapunov, entry.Level),
                [.. subsystem.States.Select(state => start[state])])
            : null;

        RegionReport.AddRegions(
            page, run.Model, run.Regions, view.Featured, OperationOf, parallel,
            addEarlierSections: () => AddCommonSections(page, view, cancellation));
        return page;
    }

    private static void AddCommonSections(Page page, RunView view, CancellationToken cancellation)
    {
        MotionSection.AddTo(page, view);
        NetworkSection.AddTo(page, view);
        DesignSection.AddTo(page, view);
        RangeSection.AddTo(page, view);
        RedesignSection.AddTo(page, view);
        BoundSection.AddTo(page, view, cancellation);
    }

    private static (string, string)[] Facts(RunResult run)
    {
        var design = run.Design;
        var failed = design.Subsystems.Count(entry => entry.Failure is not null || design.Policy == Policy.Joint);
        (string, string)[] outcome = design.Decay is null
            ? [("Without a design", Integer(failed))]
            :
            [
                ("Need control", Integer(design.Subsystems.Count(entry => !entry.Control.IsEmpty))),
                ("Total control bound", Numeral(design.TotalEffort)),
                (design.Redesigns.IsEmpty ? "Decay rate, at least" : "Decay rate at first",
                    Wording.AtLeast(design.DecayRate)),
            ];
        return [("Subsystems", Integer(design.Subsystems.Length)), .. outcome, ("Policy", design.Policy.Name())];
    }
}
