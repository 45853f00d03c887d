using ActorControl.Grids;

namespace ActorControl.Reporting.Html;

/// <summary>A fault's swing curves just below and just above its critical time, on the same axes.</summary>
internal static class SwingPlot
{
    private const int MostCurves = 8;

    public static Figure[] Draw(Grid grid, FaultResult fault)
    {
        var (all, last) = (fault.Swings.SelectMany(swing => swing.Samples).ToArray(), fault.Swings[^1].Samples);
        int[] shown =
        [
            .. Enumerable.Range(0, grid.Machines.Length).Where(machine => machine != grid.Reference)
                .OrderByDescending(machine =>
                    last.Max(sample => Math.Abs(sample.Angles[machine] - last[0].Angles[machine])))
                .Take(MostCurves).Order(),
        ];
        var time = Axis.Linear("time since the fault began (s)", 0, all.Max(sample => sample.Time));
        var angle =
            Axis.Around("angle (degrees)", shown.SelectMany(machine => Curve(all, machine), (_, point) => point.Y));
        return [.. fault.Swings.Select(swing =>
        {
            var outcome = swing.Clearing == fault.Simulated.Unstable ? "unstable" : "stable";
            var title = $"Cleared after {ClearingVerdict.Seconds(swing.Clearing)} s: {outcome}";
            var chart = new Chart(title, time, angle, Chart.Large);
            foreach (var (k, machine) in shown.Index())
            {
                chart.Line(Curve(swing.Samples, machine), new Pen(Palette.Colour(k)),
                    $"machine {grid.Machines[machine].Name}");
            }

            chart.Rules([swing.Clearing], new Pen(Palette.Muted, 1, Palette.Dash(1)), "clearing");
            return chart.ToFigure($"swing-{fault.Bus.Number}-{outcome}");
        })];
    }

    private static IEnumerable<Point> Curve(IEnumerable<SwingSample> samples, int machine) =>
        samples.Select(sample => new Point(sample.Time, double.RadiansToDegrees(sample.Angles[machine])));
}
