using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting.Html;

/// <summary>One simulation of a run, with its Lyapunov functions.</summary>
internal sealed record Motion(string Title, Trajectory Trajectory, LevelHistory History)
{
    /// <summary>The end of its figures' file names.</summary>
    public string Suffix => Title.ToLowerInvariant().Replace(' ', '-');

    public IEnumerable<Point> Curve(Func<int, double> valueAtSample) =>
        Trajectory.Times.Select((time, k) => new Point(time, valueAtSample(k)));
}

/// <summary>What the sections of a run's report share: the simulations, and which subsystems matter most.</summary>
internal sealed class RunView
{
    private const int MostFeatured = 12;
    private const int FeaturedOfMany = 9;

    public RunView(RunResult run)
    {
        Run = run;
        Entries = Shown(run.Design.Subsystems, run.Design.Joint);
        var redesigns = run.Design.Redesigns.Select(Shown);
        Open = run.OpenLoop is { } open ? new("Without control", open, LevelHistory.Of(Entries, [], open)) : null;
        Closed = run.ClosedLoop is { } closed
            ? new("With control", closed, LevelHistory.Of(Entries, redesigns, closed))
            : null;
        var changes = run.Design.Redesigns.SelectMany(redesign => redesign.Subsystems).ToArray();
        Failed = [.. Entries.Index().Concat(changes.Select(change => (Index: change.Key, Item: change.Value)))
            .Where(entry => entry.Item.Failure is not null).Select(entry => entry.Index)];

        var broken = run.LevelsBroken.ToHashSet();
        var laterEfforts = changes.ToLookup(change => change.Key, change => change.Value.Effort);
        var escaped = run.OpenLoop?.Escape?.State ?? -1;
        Ranking = [.. Enumerable.Range(0, Entries.Length).OrderByDescending(i => (
            Failed.Contains(i), broken.Contains(i), Model.Subsystems[i].States.Contains(escaped),
            laterEfforts[i].Append(Entries[i].Effort).Max(), Entries[i].Level))];
        Featured = Entries.Length <= MostFeatured ? [.. Ranking.Order()] : Ranking[..FeaturedOfMany];
    }

    public RunResult Run { get; }

    public NetworkModel Model => Run.Model;

    public bool IsJoint => Run.Design.Policy == Policy.Joint;

    /// <summary>
    /// The design at time 0, by subsystem. In a joint design, each has the shadow of V as its function.
    /// </summary>
    public ImmutableArray<SubsystemDesign> Entries { get; }

    /// <summary>For a caption: what a subsystem's V is, if it has none of its own.</summary>
    public Markup Shadows => Markup.If(
        IsJoint, $" Here a subsystem's V is a lower bound on the network's, from its own states alone.");

    public Motion? Open { get; }

    public Motion? Closed { get; }

    public Motion[] Motions => [.. new[] { Open, Closed }.OfType<Motion>()];

    /// <summary>The subsystems that found no design, at any time.</summary>
    public HashSet<int> Failed { get; }

    /// <summary>Every subsystem, the worst first.</summary>
    public ImmutableArray<int> Ranking { get; }

    /// <summary>
    /// The subsystems that get curves and panels of their own: all of a small network, or the worst of a large one.
    /// </summary>
    public ImmutableArray<int> Featured { get; }

    public bool IsSummary => Featured.Length < Entries.Length;

    /// <summary>For a caption: which subsystems are shown, if not all.</summary>
    public Markup Selection => Markup.If(
        IsSummary, $" Shown for the worst {Featured.Length} of {Typography.Integer(Entries.Length)} subsystems.");

    public string NameOf(int subsystem) => Model.SubsystemNames[subsystem];

    /// <summary>
    /// Up to so many subsystems, in ascending order: the worst few and those nearest to them, then the next worst.
    /// </summary>
    public int[] Neighbourhood(int size, int centres)
    {
        HashSet<int> chosen = [];
        foreach (var seeds in Ranking.Chunk(centres).TakeWhile(_ => chosen.Count < size))
        {
            for (var queue = new Queue<int>(seeds); chosen.Count < size && queue.TryDequeue(out var next);)
            {
                var subsystem = Model.Subsystems[next];
                foreach (var linked in chosen.Add(next) ? subsystem.Neighbours.Concat(subsystem.Dependents) : [])
                {
                    queue.Enqueue(linked);
                }
            }
        }

        return [.. chosen.Order()];
    }

    /// <summary>A chart against time, with the disturbances and any escape marked.</summary>
    public Figure TimeChart(string name, string title, Motion motion, Axis y, ChartSize size, Action<Chart> draw)
    {
        var (times, escape) = (motion.Trajectory.Times, motion.Trajectory.Escape);
        var end = times[^1] > 0 ? times[^1] * (escape is null ? 1 : 1.04) : Model.Simulation.Duration;
        var chart = new Chart(title, Axis.Linear("time t", 0, end), y, size);
        draw(chart);
        var hits = Model.Disturbances.Select(disturbance => disturbance.Time);
        chart.Rules(hits, new Pen(Palette.Muted, 1, Palette.Dash(2)), "disturbance");
        var ending = escape is { LeftDomain: true } ? "domain's edge" : "escape";
        var label = $"{ending} at t = {Typography.Numeral(escape?.Time, 3)}";
        chart.Rules(escape is null ? [] : [escape.Time], new Pen(Palette.Red, 1.2, Palette.Dash(3)), label);
        return chart.ToFigure(name);
    }

    private Redesign Shown(Redesign redesign) => redesign.Joint is null ? redesign : redesign with
    {
        Subsystems = Shown([.. redesign.Subsystems.Values], redesign.Joint).Index()
            .ToImmutableSortedDictionary(entry => entry.Index, entry => entry.Item),
    };

    /// <summary>Without a joint function either, the states' typical sizes still give a measure of distance.</summary>
    private ImmutableArray<SubsystemDesign> Shown(ImmutableArray<SubsystemDesign> entries, JointFunction? joint)
    {
        static Polynomial<double> Ball(Subsystem subsystem) => Polynomial<double>.Sum(subsystem.States.Zip(
            subsystem.TypicalSizes, (state, size) => new Term<double>(Monomial.Of(state, state), 1 / (size * size))));

        var functions = joint?.Shadows ?? Model.Subsystems.Select(Ball);
        return IsJoint
            ? [.. entries.Zip(functions, (entry, v) => entry with { Lyapunov = v, Level = joint?.Level ?? 1 })]
            : entries;
    }
}
