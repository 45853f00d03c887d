namespace ActorControl.Control.Coordination;

/// <summary>
/// Descends the total effort along the reported sensitivities. All subsystems move in every round, each by a step of
/// its own scale. The effort has a kink wherever a subsystem stops needing control; momentum carries the search along those.
/// </summary>
internal sealed class GradientNegotiation(int maxRounds) : INegotiation
{
    // A failure pushes this much harder than the efforts around it pull.
    private const double FailureWeight = 2;

    private readonly StepSchedule _schedule = new(maxRounds);
    private SteeredSubsystem[] _subsystems = [];

    public IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports)
    {
        if (_subsystems.Length == 0)
        {
            // A subsystem that fails and knows no way out dooms every round.
            if (reports.Any(report => !report.IsFeasible && report.Sensitivities.IsEmpty))
            {
                return null;
            }

            _subsystems = [.. reports.Select(report => new SteeredSubsystem(report.Freedoms))];
        }

        var effort = reports.Sum(report => report.Effort);
        _schedule.Observe(effort, reports.Sum(report => double.IsFinite(report.Shortfall) ? Math.Log(1 + report.Shortfall) : 1));
        var failures = Enumerable.Range(0, reports.Count).Where(i => !reports[i].IsFeasible).ToArray();
        if (failures.Length == 0 ? _schedule.IsFinishing || effort == 0 : _schedule.IsOver)
        {
            return null;
        }

        // At the end only the failures push, so that a large network closes on a round that is valid everywhere at once.
        foreach (var report in reports.Where(report => report.IsFeasible && !_schedule.IsFinishing))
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

        return [.. _subsystems.Select((subsystem, i) => subsystem.Move(IsFree(reports, i) ? _schedule.Step : 0, !_schedule.IsFinishing))];
    }

    // After a disturbance only its neighbourhood moves, so that a redesign stays local.
    private static bool IsFree(IReadOnlyList<SubsystemReport> reports, int subsystem) =>
        reports[subsystem].IsDisturbed || reports[subsystem].Sensitivities.Any(member => reports[member.Subsystem].IsDisturbed);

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
        var opposition = failure.Sensitivities.Select(member => _subsystems[member.Subsystem].EffortScale).DefaultIfEmpty().Max();
        return length > 0 ? FailureWeight * (opposition > 0 ? opposition : totalEffort > 0 ? totalEffort : 1) / length : 0;
    }
}
