using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The design at corners of the tolerances: V under its bound, and the states within their ranges.</summary>
internal static class CornerSection
{
    private const int MostStates = 6, MostSamples = 400, MostNamed = 3;

    /// <summary>The plot of V reaches this far below its level.</summary>
    private const double LowestShare = 1e-6;

    public static void AddTo(Page page, RunView view, CancellationToken cancellation)
    {
        if (view is not { Closed: { } nominal, Run.Design: { Joint: { } joint } design }
            || CornerRuns.Of(view.Model, design, cancellation).ToArray() is not [_, ..] corners)
        {
            return;
        }

        var ranges = view.Ranking.SelectMany(i => view.Entries[i].Ranges).DistinctBy(range => range.State)
            .OrderByDescending(range => view.Model.Prescribed.Contains(range.State)).Take(MostStates);
        page.Section("At corners of the tolerances");
        page.Add([Function(view, nominal, joint, corners)], $"""
            V in {corners.Length} runs from the initial state, with each uncertain parameter and the gains at an end of
            its range. The one proved bound covers them all, and every plant between them.
            """);
        page.Add([.. ranges.Select(range => State(view, nominal, range, corners))], $"""
            States in the same runs, between the ends of their proved ranges.
            """);
    }

    private static Figure Function(RunView view, Motion nominal, JointFunction joint, CornerRun[] corners)
    {
        var (design, start) = (view.Run.Design, view.Model.InitialDeviations());
        var (first, level) = (joint.ValueAt(k => start[k]), joint.Level);
        Point[][] curves = [.. corners.Select(run => Curve(run, at => joint.ValueAt(k => at[k])))];
        Point Bound(Point at) =>
            at with { Y = Math.Max(design.Floor * level, first * Math.Exp(-design.DecayRate * at.X)) };

        var values = curves.SelectMany(curve => curve).Select(point => point.Y).Append(level);
        var y = Axis.Logarithmic("V", values, LowestShare * level);
        return view.TimeChart("corners", "The whole network", nominal, y, Chart.Large, chart =>
        {
            foreach (var (k, curve) in curves.Index())
            {
                chart.Line(curve, new Pen(Palette.Colour(k), 1.1), Label(view.Model.Margins, corners[k], k));
            }

            chart.Line(curves[0].Select(Bound), BoundSection.Proved, "bound");
        });
    }

    private static Figure State(RunView view, Motion nominal, StateRange range, CornerRun[] corners)
    {
        var (name, rest) =
            (Typography.Shorten(view.Model.StateNames[range.State]), view.Model.Equilibrium[range.State]);
        var y = Axis.Around(name, [range.Low, range.High]);
        return view.TimeChart(Figure.NameOf("corners", range.State, name), name, nominal, y, Chart.Small, chart =>
        {
            foreach (var (k, run) in corners.Index())
            {
                chart.Line(Curve(run, at => rest + at[range.State]), new Pen(Palette.Colour(k), 1));
            }

            foreach (var end in new[] { range.Low, range.High })
            {
                chart.Line([new(0, end), new(view.Model.Simulation.Duration, end)], BoundSection.Proved, "range");
            }
        });
    }

    private static Point[] Curve(CornerRun run, Func<ImmutableArray<double>, double> valueAt)
    {
        var stride = 1 + (run.Trajectory.Times.Length / MostSamples);
        var samples = run.Trajectory.Times.Zip(run.Trajectory.Deviations).Where((_, k) => k % stride == 0);
        return [.. samples.Select(sample => new Point(sample.First, valueAt(sample.Second)))];
    }

    private static string Label(Margins margins, CornerRun run, int number)
    {
        string NameOf(int margin) =>
            margin == Margins.OfGain ? "gain" : margins.Tolerances[margin - Margins.OfFirstTolerance].Name;

        return run.IsHigh.Length > MostNamed
            ? FormattableString.Invariant($"corner {number + 1}")
            : string.Join(' ', run.IsHigh.Select(end => NameOf(end.Margin) + (end.IsHigh ? "+" : "−")));
    }
}
