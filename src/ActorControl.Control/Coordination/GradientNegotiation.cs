namespace ActorControl.Control.Coordination;

/// <summary>
/// Descends the total effort along the reported sensitivities. All subsystems move at once, each by a step of its own
/// scale. The effort has a kink wherever a subsystem stops needing control; momentum carries the search along those.
/// </summary>
internal sealed class GradientNegotiation(int maxRounds) : INegotiation
{
    // A failure pushes this much harder than the efforts around it pull.
    private const double FailureWeight = 2;

    private (Pace Pace, StepSchedule Schedule)? _plan;
    private SteeredSubsystem[] _subsystems = [];
    private double[] _efforts = [];
    private double _firstMeanEffort;

    public IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports)
    {
        if (_plan is null)
        {
            // A subsystem that fails and knows no way out dooms every round.
            if (reports.Any(report => !report.IsFeasible && report.Sensitivities.IsEmpty))
            {
                return null;
            }

            var chosen = Pace.For(reports);
            _efforts = [.. reports.Select(report => report.Effort)];
            _firstMeanEffort = _efforts.Average();
            _plan = (chosen, new StepSchedule(chosen, maxRounds));
            _subsystems = [.. reports.Select(report => new SteeredSubsystem(chosen, report.Freedoms))];
        }

        var (pace, schedule) = _plan.Value;
        var effort = reports.Sum(report => report.Effort);
        var failures = Enumerable.Range(0, reports.Count).Where(i => !reports[i].IsFeasible).ToArray();
        var overshot = Overshot(reports, pace);
        schedule.Observe(overshot.Count > 0 ? _efforts.Sum() : effort, reports.Sum(DampedShortfall));
        var needsRepair = failures.Length > 0 || overshot.Count > 0;
        if (needsRepair ? schedule.IsOver : schedule.IsFinishing || effort == 0)
        {
            return null;
        }

        // At the end only the failures push, so that a large network closes on a round that is valid everywhere at
        // once.
        foreach (var report in reports.Where(report => report.IsFeasible && !schedule.IsFinishing))
        {
            Pull(report, 1);
        }

        Array.ForEach(_subsystems, subsystem => subsystem.MeasureEfforts());
        foreach (var failure in failures)
        {
            Pull(reports[failure], WeightOfFailure(reports[failure], effort));
            if (reports[failure].Sensitivities.IsEmpty)
            {
                _subsystems[failure].Retreat();
            }
        }

        var leastGain = pace.SettledGain * effort / reports.Count;
        var pushed = failures.SelectMany(i => reports[i].Sensitivities, (_, member) => member.Subsystem).ToHashSet();
        Steering Move(SteeredSubsystem subsystem, int i) => overshot.Contains(i)
            ? subsystem.TakeBack()
            : subsystem.Move(
                IsFree(reports, i) ? schedule.Step : 0, !schedule.IsFinishing, pushed.Contains(i) ? 0 : leastGain);
        return [.. _subsystems.Select(Move)];
    }

    /// <summary>
    /// The subsystems around those whose effort has leapt. Near the edge of what is feasible an effort grows without
    /// bound, and in a large network some long step lands there in most rounds.
    /// </summary>
    private HashSet<int> Overshot(IReadOnlyList<SubsystemReport> reports, Pace pace)
    {
        HashSet<int> overshot = [];
        foreach (var (i, report) in reports.Index().Where(each => each.Item.IsFeasible))
        {
            var ceiling = _efforts[i] + (pace.Setback * (_efforts[i] + _firstMeanEffort));
            var hasLeapt = report.Effort > ceiling;
            overshot.UnionWith(hasLeapt ? report.Sensitivities.Select(member => member.Subsystem) : []);
            _efforts[i] = hasLeapt ? ceiling : report.Effort;
        }

        return overshot;
    }

    private static double DampedShortfall(SubsystemReport report) =>
        double.IsFinite(report.Shortfall) ? Math.Log(1 + report.Shortfall) : 1;

    // After a disturbance only its neighbourhood moves, so that a redesign stays local.
    private static bool IsFree(IReadOnlyList<SubsystemReport> reports, int subsystem) =>
        reports[subsystem].IsDisturbed
        || reports[subsystem].Sensitivities.Any(member => reports[member.Subsystem].IsDisturbed);

    private void Pull(SubsystemReport report, double weight)
    {
        foreach (var (subsystem, gradient) in report.Sensitivities)
        {
            _subsystems[subsystem].Add(gradient, weight);
        }
    }

    private double WeightOfFailure(SubsystemReport failure, double totalEffort)
    {
        var length = Math.Sqrt(failure.Sensitivities.Sum(member => member.Gradient.Sum(g => g * g)));
        var pulls = failure.Sensitivities.Select(member => _subsystems[member.Subsystem].EffortScale);
        var strongest = pulls.DefaultIfEmpty().Max();
        var opposition = strongest > 0 ? strongest : totalEffort > 0 ? totalEffort : 1;
        return length > 0 ? FailureWeight * opposition / length : 0;
    }
}
