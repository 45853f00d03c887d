using System.Globalization;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Control.Methods;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Watches every step for the safety properties. It goes by what the solver and the checker were really given, and
/// trusts neither the protocol's keys nor the leader's own check.
/// </summary>
internal sealed class SafetyMonitor(RunRequest request, JobCache jobs)
{
    private readonly Dictionary<int, SubsystemDesign> _accepted = [];
    private readonly Dictionary<int, ImmutableArray<ControlLaw>> _installed = [];
    private readonly HashSet<SubsystemDesign> _checked = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<(int? Subsystem, ImmutableArray<RowEntry> Row)> _reported = [];
    private DesignJointly? _jointTask;
    private JointRuling? _jointRuling;

    /// <summary>The breach in this step, if there is one.</summary>
    public string? Observe(Address sender, Address receiver, Message message, Effects effects)
    {
        if (receiver == Address.Coordinator && message is RowReport row)
        {
            _reported.Add((sender.Subsystem, row.Report.Row));
        }

        if (message is Solved { IsChecked: true } solved)
        {
            _checked.Add(solved.Outcome.Design);
        }

        if (message is JointDesigned { Ruling: var ruling } && ruling.Serial == _jointTask?.Trigger.Serial)
        {
            _jointRuling = ruling;
        }

        string? breach = null;
        foreach (var (to, _) in effects.Sends)
        {
            breach ??= Stranger(receiver, to);
        }

        foreach (var news in effects.Events)
        {
            breach ??= news switch
            {
                DesignAccepted design => Accept(design.Entries),
                JointDesignAccepted design => AcceptJoint(design.Entries),
                LawsInstalled laws => Install(laws.Laws),
                RunFinished finished => Misreport(finished.Result.Design),
                _ => null,
            };
        }

        foreach (var job in effects.Jobs)
        {
            breach ??= job switch
            {
                CheckNetworkJob check => Inconsistency(check.Candidate.Changed) ?? Unreleased(check),
                AdvanceJob => WrongLaw(),
                _ => null,
            };
        }

        var asked = effects.Sends.Find(send => send.Message is DesignJointly).Message;
        if (asked is DesignJointly task && !ReferenceEquals(task, _jointTask))
        {
            (_jointTask, _jointRuling) = (task, null);
        }

        return breach;
    }

    private string? Stranger(Address from, Address to) =>
        from.Subsystem is { } i && to.Subsystem is { } j && request.Model.Subsystems[i] is var subsystem
        && !subsystem.Neighbours.Contains(j) && !subsystem.Dependents.Contains(j)
            ? $"{Name(i)} sent a message to {Name(j)}, which is not linked to it."
            : null;

    /// <summary>
    /// Checks the rows that would be in force after a change: the new ones, and those that depend on them.
    /// </summary>
    private string? Inconsistency(ImmutableArray<Proposal> entries)
    {
        var changes = entries.ToDictionary(entry => entry.Subsystem, entry => entry.Design);
        SubsystemDesign? Current(int index) => changes.GetValueOrDefault(index) ?? _accepted.GetValueOrDefault(index);
        string? Breach(int index) => Flaw(index, Current) is { } flaw
            ? $"The leader accepted a set in which the row of {Name(index)} {flaw}."
            : null;

        var affected = changes.Keys.SelectMany(index => request.Model.Subsystems[index].Dependents.Prepend(index));
        return affected.Distinct().Select(Breach).FirstOrDefault(breach => breach is not null);
    }

    private string? Flaw(int index, Func<int, SubsystemDesign?> current)
    {
        if (current(index) is not { Failure: null } entry
            || jobs.ProblemOf(entry) is not { } problem
            || problem.Own.Subsystem != index)
        {
            return "is missing, or was never solved for";
        }

        string? MismatchOf(int other, Offer assumed) => Mismatch(other, assumed, current(other), isOwn: other == index);
        var members = request.Model.Subsystems[index].Neighbours.Prepend(index);
        return !_checked.Contains(entry)
            ? "was never checked exactly"
            : members.Zip(problem.Members, MismatchOf).FirstOrDefault(flaw => flaw is not null);
    }

    private string? Mismatch(int index, Offer assumed, SubsystemDesign? actual, bool isOwn)
    {
        if (actual is null || !actual.Lyapunov.Equals(assumed.Function))
        {
            return $"was solved for another function of {Name(index)}";
        }

        return actual.Level > assumed.Level || (isOwn && actual.Level < assumed.Level)
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"was solved for level {assumed.Level:G6} of {Name(index)}, which is now {actual.Level:G6}")
            : null;
    }

    /// <summary>
    /// That the coordinator saw a row does not show that it used it, so its proof must also be the one for these rows.
    /// </summary>
    private string? Unreleased(CheckNetworkJob check)
    {
        if (!check.Candidate.Model.Design.Method().NeedsCoordinator)
        {
            return null;
        }

        bool WasSeen(Proposal entry) =>
            _reported.Any(seen => seen.Subsystem == entry.Subsystem && seen.Row.SequenceEqual(entry.Design.Row));
        if (check.Candidate.Changed.FirstOrDefault(entry => !WasSeen(entry)) is { } unseen)
        {
            return $"The laws of {Name(unseen.Subsystem)} were released, but the coordinator had not seen their row.";
        }

        var all = check.Candidate.All.Select(entry => entry.Design).ToArray();
        var (rows, levels) = (all.Select(entry => entry.Row), all.Select(entry => entry.Level));
        var proof = ComparisonMatrix.ProveHurwitz([.. rows], [.. levels]);
        return ResultComparison.Same(proof, check.Decay)
            ? null
            : "The coordinator released the laws on a matrix with other rows than theirs.";
    }

    private string? Accept(ImmutableArray<Proposal> entries)
    {
        foreach (var entry in entries)
        {
            _accepted[entry.Subsystem] = entry.Design;
        }

        return Inconsistency(entries);
    }

    private string? AcceptJoint(ImmutableArray<Proposal> entries)
    {
        foreach (var entry in entries)
        {
            _accepted[entry.Subsystem] = entry.Design;
        }

        var made = _jointRuling?.Design is { IsCertified: true } design
            ? design.Redesigns.LastOrDefault()?.Subsystems.Values ?? design.Subsystems
            : [];
        return made.SequenceEqual(entries.Select(entry => entry.Design))
            ? null
            : "The leader accepted a joint design that was not made and checked for the state that it asked about.";
    }

    private string? Install(ImmutableArray<Law> laws)
    {
        foreach (var law in laws)
        {
            _installed[law.Subsystem] = law.Laws;
        }

        return laws.IsEmpty ? null : WrongLaw();
    }

    private string? WrongLaw() => Enumerable.Range(0, request.Model.Subsystems.Length)
        .Where(i => !RunsAcceptedLaws(i))
        .Select(i => $"The plant runs without the accepted laws of {Name(i)}.")
        .FirstOrDefault();

    private bool RunsAcceptedLaws(int index) =>
        _installed.TryGetValue(index, out var laws)
        && _accepted.TryGetValue(index, out var entry)
        && entry.Control.SequenceEqual(laws);

    private string? Misreport(NetworkDesign design)
    {
        if (!design.IsCertified)
        {
            return null;
        }

        var reported = design.Subsystems.ToArray();
        foreach (var (index, entry) in design.Redesigns.SelectMany(redesign => redesign.Subsystems))
        {
            reported[index] = entry;
        }

        return reported.Index().All(entry => entry.Item == _accepted.GetValueOrDefault(entry.Index))
            ? WrongLaw()
            : "The result certifies laws other than those that were accepted.";
    }

    private string Name(int index) => request.Model.SubsystemNames[index];
}
