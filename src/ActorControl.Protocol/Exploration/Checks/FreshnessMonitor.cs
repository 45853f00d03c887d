using System.Globalization;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Watches that no role takes a stale answer for the one that it asked for. It catches that in the very step, even
/// where the mistake would only lead to a rejection, or by luck to nothing.
/// </summary>
internal sealed class FreshnessMonitor(ImmutableArray<string> names)
{
    private readonly Dictionary<(int Subsystem, OfferKey Key), Offer> _offers = [];
    private readonly Dictionary<(int Subsystem, ProblemKey Key), SubsystemReport> _rowsDelivered = [];
    private readonly Dictionary<int, Coordinate> _tasks = [];
    private readonly Dictionary<int, ProblemKey> _rowsAsked = [];
    private int _round;

    /// <summary>The breach in this step, if there is one.</summary>
    public string? Observe(Address sender, Address receiver, Message message, Effects effects) =>
        receiver == Address.Coordinator ? WatchCoordinator(sender, message, effects)
        : receiver.Subsystem is { } index ? WatchSubsystem(index, effects)
        : null;

    private string? WatchSubsystem(int index, Effects effects)
    {
        foreach (var (_, sent) in effects.Sends)
        {
            if (sent is OfferMade made)
            {
                _offers[(index, made.Key)] = made.Offer;
            }
        }

        return effects.Jobs.Count == 0 ? null : effects.Jobs.OfType<SolveJob>()
            .SelectMany(job => job.Key.Neighbours.Zip(job.Problem.Neighbours))
            .Where(used => !IsOfferNamed(used.First, used.Second))
            .Select(used => Staleness(index, used.Second))
            .FirstOrDefault();
    }

    private string Staleness(int index, Offer used) => string.Create(
        CultureInfo.InvariantCulture,
        $"{names[index]} solves for level {used.Level:G6} of {names[used.Subsystem]}, which is a stale offer.");

    private bool IsOfferNamed(OfferKey key, Offer used) =>
        _offers.GetValueOrDefault((used.Subsystem, key)) is { } made
        && made.Level == used.Level && made.Function.Equals(used.Function);

    private string? WatchCoordinator(Address sender, Message message, Effects effects)
    {
        if (message is RowReport row)
        {
            _rowsDelivered[(sender.Code, row.Key)] = row.Report;
        }
        else if (message is Coordinate task && effects.Sends.Exists(send => send.Message is Solve))
        {
            _rowsAsked.Clear();
            (_tasks[task.Serial], _round) = (task, 0);
        }

        foreach (var (to, sent) in effects.Sends)
        {
            if ((sent is Ruling || (sent as Solve)?.Round > _round) && MissingRow() is { } breach)
            {
                return breach;
            }

            if (sent is Ruling ruling && !FollowsFromFreshRows(ruling))
            {
                return "The coordinator ruled on a stale row, although it had the one that it asked for.";
            }

            if (sent is Solve solve)
            {
                (_rowsAsked[to.Code], _round) = (solve.Key, solve.Round);
            }
        }

        return null;
    }

    private bool FollowsFromFreshRows(Ruling ruling)
    {
        var task = _tasks[ruling.Serial];
        var round = new Round(task.Members, ruling.Steering);
        SubsystemReport? InForce(int i) =>
            round.NeedsNewRow(i)
                ? _rowsDelivered.GetValueOrDefault((i, round.ProblemOf(i)))
                : task.Members[i].Installed;

        var reports = round.Everyone.Select(InForce).OfType<SubsystemReport>().ToArray();
        return reports.Length == task.Members.Length
            && ResultComparison.Same(ruling.Decay, CoordinatedDesign.Prove(reports, task.Options));
    }

    private string? MissingRow() => _rowsAsked
        .Where(asked => !_rowsDelivered.ContainsKey((asked.Key, asked.Value)))
        .Select(asked => $"The coordinator closed a round before it had the row that it asked of {names[asked.Key]}.")
        .FirstOrDefault();
}
