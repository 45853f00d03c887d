using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The states and the Lyapunov functions against time, without and with control.</summary>
internal static class MotionSection
{
    private const int MostStates = 24;

    /// <summary>States whose sizes differ by more than this cannot share an axis in their own units.</summary>
    private const double WidestSpread = 100;

    public static void AddTo(Page page, RunView view)
    {
        if (view.Motions.Length == 0)
        {
            return;
        }

        page.Section(view.Closed is null ? "Without control" : "Without and with control");
        AddStates(page, view);
        if (!view.IsJoint)
        {
            AddFunctions(page, view);
        }
    }

    private static void AddStates(Page page, RunView view)
    {
        var traces = Traces(view);
        var scaled = traces.Max(trace => trace.Unit) > WidestSpread * traces.Min(trace => trace.Unit);
        IEnumerable<Point> Curve(Motion motion, Trace trace) =>
            motion.Curve(k => motion.Trajectory.Deviations[k][trace.State] / (scaled ? trace.Unit : 1));

        double[] ValuesIn(Motion motion) => [.. traces.SelectMany(trace => Curve(motion, trace)).Select(p => p.Y)];
        var values = view.Motions.Select(ValuesIn).ToArray();
        var starts = traces.Select(trace => Curve(view.Motions[0], trace).First().Y);
        var largest = (view.Closed is { Trajectory.Escape: null } ? values[^1] : starts).Max(Math.Abs);
        var limit = 3 * (largest > 0 ? largest : traces.Max(trace => scaled ? 1 : trace.Unit));
        var label = scaled ? "deviation, in units of its reach" : "deviation from equilibrium";
        Figure[] panels = [.. view.Motions.Select((motion, m) =>
        {
            var runsAway = motion.Trajectory.Escape is not null || values[m].Max(Math.Abs) > 30 * limit;
            var y = Axis.Around(label, values[m].Select(value => runsAway ? Math.Clamp(value, -limit, limit) : value));
            return view.TimeChart($"states-{motion.Suffix}", motion.Title, motion, y, Chart.Large, chart =>
            {
                foreach (var trace in traces)
                {
                    chart.Line(Curve(motion, trace), trace.Pen, view.Model.StateNames[trace.State]);
                }
            });
        })];

        var units = Markup.If(
            scaled,
            $" Their sizes differ widely, so each is divided by how far its subsystem's set V ≤ 1 reaches along it.");
        var isSampled = view.Closed is not null && view.Model.Simulation.Control == ControlMode.Sampled;
        var sampled = Markup.If(isSampled, $" {Sampling(view.Model.Simulation)}");
        var states = view.Model.StateNames.Length;
        var isCut = traces.Length < states && !view.IsSummary;
        var some = Markup.If(isCut, $" Shown: {traces.Length} of {Typography.Integer(states)} states.");
        page.Add(panels, $"The states in simulation.{units}{sampled}{view.Selection}{some}");
        if (panels is [var left, var right])
        {
            page.Save(Figure.SideBySide("states", "The states without and with control", left, right));
        }
    }

    private static string Sampling(SimulationOptions options) =>
        $"Inputs are computed every {Typography.Numeral(options.SamplePeriod)} and held, "
        + $"with a delay of {Typography.Numeral(options.Delay)}; "
        + $"{Typography.Numeral(100 * options.Loss)}% of them are lost on average.";

    /// <summary>
    /// A subsystem's states share its colour and differ by their dashes, unless there are colours enough for all.
    /// </summary>
    private static Trace[] Traces(RunView view)
    {
        var each = MostStates / view.Featured.Length;
        var isFew = view.Featured.Length <= 2;
        return [.. view.Featured.SelectMany((i, place) =>
        {
            var subsystem = view.Model.Subsystems[i];
            var region = new SublevelSet(subsystem, view.Entries[i].Lyapunov, 1);
            Pen PenOf(int k) => isFew
                ? new(Palette.Colour(place + (k / 2 * view.Featured.Length)), 1.3, Palette.Dash(k % 2))
                : new(Palette.Colour(place), 1.3, Palette.Dash(k));
            return subsystem.States.Take(each).Select((state, k) => new Trace(state, region.Reach(k), PenOf(k)));
        }).DistinctBy(trace => trace.State)];
    }

    private static void AddFunctions(Page page, RunView view)
    {
        var stages = view.Motions.SelectMany(motion => motion.History.Designs.Distinct());
        var highestLevel = stages.Max(designs => designs.Max(entry => entry.Level));
        var values = view.Motions.SelectMany(motion => motion.History.Values)
            .SelectMany(sample => view.Featured.Select(i => sample[i]).Append(sample.Max()));
        var capped = values.Select(value => Math.Min(value, 1e3 * highestLevel));
        var y = Axis.Logarithmic("Lyapunov function V", capped, floor: 1e-5 * highestLevel);
        void Draw(Chart chart, Motion motion)
        {
            if (view.IsSummary)
            {
                chart.Line(motion.Curve(k => motion.History.Values[k].Max()), new Pen("#c3c9d1", 4), "largest of all");
            }

            foreach (var (place, i) in view.Featured.Index())
            {
                var pen = new Pen(Palette.Colour(place));
                chart.Line(motion.Curve(k => motion.History.Values[k][i]), pen, view.NameOf(i));
            }
        }

        Figure Panel(Motion motion) => view.TimeChart(
            $"lyapunov-{motion.Suffix}", motion.Title, motion, y, Chart.Large, chart => Draw(chart, motion));

        page.Add([.. view.Motions.Select(Panel)], $"""
            The Lyapunov functions in the same simulations, on a logarithmic scale. V is zero at the equilibrium, and
            measures how far its subsystem is from it.{view.Selection}
            """);
    }

    private sealed record Trace(int State, double Unit, Pen Pen);
}
