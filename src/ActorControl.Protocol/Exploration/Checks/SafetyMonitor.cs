using System.Globalization;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Watches every step for the safety property: each row in force was solved for the current functions, its own current
/// level, and neighbours' levels no lower than their current ones. It goes by what the solver was really given, and
/// trusts neither the protocol's revisions nor the exact check.
/// </summary>
internal sealed class SafetyMonitor(RunRequest request, JobCache jobs)
{
    private readonly Dictionary<int, SubsystemDesign> _installed = [];
    private readonly List<(int? Subsystem, SubsystemReport Report)> _reports = [];

    /// <summary>By epoch, how many reports the coordinator had when it last released that design.</summary>
    private readonly Dictionary<int, int> _releases = [];

    /// <summary>The breach in this step, if there is one.</summary>
    public string? Observe(Address sender, Address receiver, Message message, Effects effects)
    {
        if (receiver == Address.Coordinator)
        {
            WatchCoordinator(sender, message, effects);
        }

        string? breach = null;
        foreach (var news in effects.Events)
        {
            breach ??= news switch
            {
                LawsInstalled laws => Install(laws),
                RunFinished finished => Misreport(finished.Result.Design),
                _ => null,
            };
        }

        foreach (var job in effects.Jobs)
        {
            breach ??= job switch
            {
                CheckDesignJob check => Inconsistency(check.Next?.Subsystems ?? ByIndex(check.Design.Subsystems)),
                AdvanceJob when _installed.Count < request.Model.Subsystems.Length => "The plant ran before every law was installed.",
                _ => null,
            };
        }

        return breach;
    }

    private static ImmutableSortedDictionary<int, SubsystemDesign> ByIndex(ImmutableArray<SubsystemDesign> entries) =>
        entries.Index().ToImmutableSortedDictionary(pair => pair.Index, pair => pair.Item);

    private void WatchCoordinator(Address sender, Message message, Effects effects)
    {
        if (message is RowReport row)
        {
            _reports.Add((sender.Subsystem, row.Report));
        }

        foreach (var send in effects.Sends)
        {
            if (send.Message is Ruling { Decay: not null } ruling)
            {
                _releases[ruling.Epoch] = _reports.Count;
            }
        }
    }

    /// <summary>Checks the rows that would be in force after a change: the new ones, and those that depend on them.</summary>
    private string? Inconsistency(ImmutableSortedDictionary<int, SubsystemDesign> changes)
    {
        SubsystemDesign? Current(int index) => changes.GetValueOrDefault(index) ?? _installed.GetValueOrDefault(index);

        return changes.Keys.SelectMany(index => request.Model.Subsystems[index].Dependents.Prepend(index)).Distinct()
            .Select(index => Flaw(index, Current) is { } flaw
                ? $"The plant accepted a set in which the row of {Name(index)} {flaw}."
                : null)
            .FirstOrDefault(breach => breach is not null);
    }

    private string? Flaw(int index, Func<int, SubsystemDesign?> current)
    {
        if (current(index) is not { Reason: null } entry || jobs.ProblemOf(entry) is not { } problem
            || problem.Own.Subsystem != index)
        {
            return "is missing, or was never solved for";
        }

        return request.Model.Subsystems[index].Neighbours.Prepend(index)
            .Zip(
                problem.Neighbours.Prepend(problem.Own),
                (other, assumed) => Mismatch(other, assumed, current(other), isOwn: other == index))
            .FirstOrDefault(flaw => flaw is not null);
    }

    private string? Mismatch(int index, Offer assumed, SubsystemDesign? actual, bool isOwn)
    {
        if (actual is null || !actual.Lyapunov.Equals(assumed.Function))
        {
            return $"was solved for another function of {Name(index)}";
        }

        return actual.Level > assumed.Level || (isOwn && actual.Level < assumed.Level)
            ? string.Create(CultureInfo.InvariantCulture,
                $"was solved for level {assumed.Level:G6} of {Name(index)}, which is now {actual.Level:G6}")
            : null;
    }

    private string? Unreleased(LawsInstalled laws)
    {
        if (!request.IsCoordinated)
        {
            return null;
        }

        var seen = _reports.Take(_releases.GetValueOrDefault(laws.Epoch)).ToLookup(each => each.Subsystem, each => each.Report);
        return laws.Entries
            .Where(pair => !seen[pair.Key].Any(
                report => report.Level == pair.Value.Level && report.Row.SequenceEqual(pair.Value.Row)))
            .Select(pair => $"The plant installed the laws of {Name(pair.Key)}, whose row the coordinator had not seen and released.")
            .FirstOrDefault();
    }

    private string? Install(LawsInstalled laws)
    {
        foreach (var (index, entry) in laws.Entries)
        {
            _installed[index] = entry;
        }

        return Inconsistency(laws.Entries) ?? Unreleased(laws);
    }

    private string? Misreport(NetworkDesign design)
    {
        if (!design.IsCertified)
        {
            return null;
        }

        var reported = design.Redesigns.Aggregate(ByIndex(design.Subsystems), (all, redesign) => all.SetItems(redesign.Subsystems));
        return reported.Count == request.Model.Subsystems.Length
            && reported.All(pair => pair.Value == _installed.GetValueOrDefault(pair.Key))
            ? null
            : "The result certifies laws other than those that were installed.";
    }

    private string Name(int index) => request.Model.SubsystemNames[index];
}
