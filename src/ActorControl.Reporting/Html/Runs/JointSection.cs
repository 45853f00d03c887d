using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>
/// What a report shows of a joint design: its laws, V against its bound, and slices of the proved set.
/// </summary>
internal static class JointSection
{
    private const int MostSlices = 6, Cells = 40;

    /// <summary>
    /// The plot of V reaches this far below its level, and the window of a slice this far beyond the set.
    /// </summary>
    private const double LowestShare = 1e-6, WindowMargin = 0.08;

    /// <summary>
    /// V with integrals is slow to evaluate, so a long simulation is drawn from this many of its samples.
    /// </summary>
    private const int MostSamples = 1000;

    public static void AddDesign(Page page, RunView view)
    {
        if (view.Run.Design.Joint is not { } joint)
        {
            return;
        }

        var entries = view.Entries;
        var integrals = Markup.If(
            !joint.Integrals.IsEmpty,
            $" plus {Wording.Count(joint.Integrals.Length, "integral")} of the equations' terms");
        page.Section("The design");
        page.Add(new Table<int>(entries.Length > Table<int>.MostRows ? view.Ranking : [.. view.Ranking.Order()])
            .Name($"Subsystem", view.NameOf)
            .Number($"Bound on |u|", i => entries[i].Effort)
            .Column($"Control law", CellKind.Text, i => DesignSection.Laws(view.Model, i, entries[i]))
            .Render($"""
                The laws at time 0, with each state as its deviation from the equilibrium. Each reads its own
                subsystem's states. One V, a quadratic form{integrals}, proves them together.
                """, "result.json"));
        if (view.Run.Design.TotalEffort > 0)
        {
            page.Add([DesignSection.EffortBars(view)], $"The bars show which subsystems bear the control effort.");
        }
    }

    /// <summary>The bound starts from V at time 0 and after each disturbance, and ends at a failed redesign.</summary>
    public static Figure Function(RunView view, Motion motion)
    {
        var (design, times) = (view.Run.Design, motion.Trajectory.Times);
        double ValueAt(int k) => design.JointAt(times[k])!.ValueAt(state => motion.Trajectory.Deviations[k][state]);
        int FirstFrom(double time) => times.BinarySearch(time) is var at && at >= 0 ? at : ~at;

        int[] restarts =
            [0, .. view.Model.Disturbances.Select(each => FirstFrom(each.Time)).Where(k => k < times.Length)];
        double BoundAt(int k)
        {
            var (start, redesign) =
                (restarts.Last(first => first <= k), design.Redesigns.LastOrDefault(each => each.Time <= times[k]));
            var rate = redesign is null ? design.DecayRate : redesign.Decay?.Rate ?? double.NaN;
            var falling = ValueAt(start) * Math.Exp(-rate * (times[k] - times[start]));
            return Math.Max(falling, design.Floor * design.Joint!.Level);
        }

        int[] shown = [.. Enumerable.Range(0, times.Length).Where(k => k % (1 + (times.Length / MostSamples)) == 0)
            .Union(restarts).Order()];
        Point[] values = [.. shown.Select(k => new Point(times[k], ValueAt(k)))];
        var level = design.Joint!.Level;
        var y = Axis.Logarithmic(
            "V", values.Select(point => point.Y).Where(double.IsFinite).Append(level), LowestShare * level);
        return view.TimeChart("bound-joint", "The whole network", motion, y, Chart.Large, chart =>
        {
            chart.Line(values, BoundSection.Simulated, "V");
            chart.Line(shown.Select(k => new Point(times[k], BoundAt(k))), BoundSection.Proved, "bound");
            chart.Line([new(0, level), new(times[^1], level)], BoundSection.Ceiling, "level");
        });
    }

    public static void AddSlices(Page page, RunView view, CancellationToken cancellation)
    {
        if (view.Run.Design.Joint is not { } joint || view.Model.StateNames.Length < 2)
        {
            return;
        }

        var own = view.Ranking.Select(i => view.Model.Subsystems[i].States).ToArray();
        var lone = own.Where(states => states.Length == 1).Select(states => states[0]).Distinct().Chunk(2);
        var planes = own.Select(states => states.ToArray()).Concat(lone).Where(states => states.Length > 1)
            .Take(MostSlices);
        Figure[] slices = [.. planes.Select(states => Slice(view, joint, states[0], states[1], cancellation))];
        page.Section("The proved set");
        page.Add(slices, $"""
            The set at time 0 in planes of two states: its slices through the equilibrium and through the start, and
            the box of the proved ranges. The trajectory is projected onto the plane, so it may leave a slice, but
            never the box before a disturbance.
            """);
    }

    private static Figure Slice(RunView view, JointFunction joint, int x, int y, CancellationToken cancellation)
    {
        var (model, start) = (view.Model, view.Model.InitialDeviations());
        StateRange RangeOf(int state) =>
            view.Entries.SelectMany(entry => entry.Ranges).First(range => range.State == state);
        Point Absolute(ImmutableArray<double> at) => new(at[x] + model.Equilibrium[x], at[y] + model.Equilibrium[y]);

        var (low, high) = (new Point(RangeOf(x).Low, RangeOf(y).Low), new Point(RangeOf(x).High, RangeOf(y).High));
        var window = Window.Around([low, high], WindowMargin);
        List<List<Point>> Through(Func<int, double> other)
        {
            var plane = joint.Restricted([x, y], other);
            bool Contains(Point at)
            {
                cancellation.ThrowIfCancellationRequested();
                return plane.Contains(
                    k => k == x ? at.X - model.Equilibrium[x] : k == y ? at.Y - model.Equilibrium[y] : other(k));
            }

            return new Contour(Contains, window, Cells).Loops();
        }

        var (across, up) = (Shorten(model.StateNames[x]), Shorten(model.StateNames[y]));
        var size = Chart.Small with { PlotHeight = Chart.Large.PlotHeight };
        var chart = new Chart(
            $"{across} and {up}", Axis.Linear(across, window.Left, window.Right),
            Axis.Linear(up, window.Bottom, window.Top), size);
        chart.Box(low, high, "none", BoundSection.Ceiling, "ranges");
        chart.Area(Through(_ => 0), Palette.PaleBlue, new Pen(Palette.Blue, 1), "slice at rest");
        chart.Area(Through(k => start[k]), "none", BoundSection.Proved, "slice at the start");
        if (view.Closed?.Trajectory is { } trajectory)
        {
            var end = model.Disturbances.FirstOrDefault()?.Time ?? double.PositiveInfinity;
            var before = trajectory.Deviations.Take(trajectory.Times.Count(time => time < end));
            chart.Line(before.Select(Absolute), new Pen(Palette.Ink, 1.2), "trajectory");
        }

        chart.Dots([Absolute(start)], Palette.Orange, "start");
        chart.Crosses([new(model.Equilibrium[x], model.Equilibrium[y])], Palette.Ink, "equilibrium");
        return chart.ToFigure(FormattableString.Invariant($"slice-{x + 1}-{y + 1}"));
    }
}
