using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The proved bounds held against the simulation: on each Lyapunov function, and on each input.</summary>
internal static class BoundSection
{
    private const int MostInputs = 12;

    public static readonly Pen Simulated = new(Palette.Blue, 1.6);
    public static readonly Pen Proved = new(Palette.Orange, 1.4, Palette.Dash(1));
    public static readonly Pen Ceiling = new(Palette.Muted, 1);

    public static void AddTo(Page page, RunView view, CancellationToken cancellation)
    {
        if (view.Closed is not { } motion)
        {
            return;
        }

        var restarts = Markup.If(!view.Model.Disturbances.IsEmpty, $" The bound starts again after each disturbance.");
        var failure = view.Run.Design.Redesigns.FirstOrDefault(redesign => redesign.Decay is null);
        var failedAt = Typography.Numeral(failure?.Time);
        var ends = Markup.If(failure is not null, $" Nothing is proved from the failed redesign at t = {failedAt} on.");
        var uncovered = Markup.If(view.Model.IsSampledUnproved(),
            $" The bounds are for continuous feedback, so this sampled run may cross them.");
        page.Section("Bounds against the simulation");
        if (view.IsJoint)
        {
            page.Add([JointSection.Function(view, motion)], $"""
                The network's V under its proved bound e<sup>−rate·t</sup>V(0) and its level.{restarts}{ends}{uncovered}
                """);
        }
        else
        {
            var bounds = ComparisonBound.Along(
                view.Model, view.Run.Design, motion.Trajectory, motion.History, cancellation);
            page.Add([.. view.Featured.Select(i => Function(view, motion, bounds, i))], $"""
                Each Lyapunov function under its comparison bound e<sup>At</sup>V(0) and its
                level.{restarts}{ends}{uncovered}{view.Selection}
                """);
        }

        var applied = view.Run.Design.Redesigns.Where(redesign => redesign.Decay is not null);
        var later = applied.SelectMany(redesign => redesign.Subsystems.Values);
        var used = view.Entries.Concat(later).SelectMany(entry => entry.Control).Select(law => law.State).ToHashSet();
        var inputs = (view.IsSummary ? view.Ranking : view.Featured)
            .SelectMany(i => view.Model.Subsystems[i].Inputs.Select(input => (Owner: i, input)))
            .Where(each => used.Contains(each.input.Variable))
            .Take(MostInputs).ToArray();
        var total = Typography.Integer(used.Count);
        var some = Markup.If(inputs.Length < used.Count, $" Shown for {inputs.Length} of {total} inputs.");
        page.Add([.. inputs.Select(shown => Input(view, motion, shown.Owner, shown.input))], $"""
            Each input in use between its bounds, which hold for every state within the level.{ends}{uncovered}{some}
            """);
    }

    private static Figure Function(RunView view, Motion motion, ImmutableArray<double[]> bounds, int i)
    {
        Point[] values = [.. motion.Curve(k => motion.History.Values[k][i])];
        Point[] bound = [.. motion.Curve(k => bounds[k][i])];
        Point[] level = [.. motion.Curve(k => motion.History.Designs[k][i].Level)];
        var highest = level.Max(point => point.Y);
        var capped = values.Concat(level).Select(point => Math.Min(point.Y, 1e3 * highest));
        var y = Axis.Logarithmic("V", capped, floor: 1e-5 * level.Min(point => point.Y));
        var name = view.NameOf(i);
        return view.TimeChart(Figure.NameOf("bound", i, name), name, motion, y, Chart.Small, chart =>
        {
            chart.Line(values, Simulated, "V");
            chart.Line(bound, Proved, "bound");
            chart.Line(Steps(level), Ceiling, "level");
        });
    }

    private static Figure Input(RunView view, Motion motion, int owner, Input input)
    {
        var column = motion.Trajectory.InputStates.BinarySearch(input.Variable);
        Point[] applied = [.. motion.Curve(k => input.Offset + motion.Trajectory.Inputs[k][column])];
        double BoundOf(SubsystemDesign entry) =>
            entry.Control.FirstOrDefault(law => law.State == input.Variable)?.Bound ?? 0;

        Point[] bound = [.. motion.Curve(k => BoundOf(motion.History.Designs[k][owner]))];
        var (offset, largest) = (input.Offset, bound.Max(point => point.Y));

        // A limit far beyond the bound would flatten the curve.
        double[] limits =
        [
            .. new[] { input.Limits.Low, input.Limits.High }.OfType<Rational>().Select(limit => limit.ToDouble())
                .Where(limit => Math.Abs(limit - offset) < 4 * largest),
        ];
        var shown = applied.Select(point => Math.Clamp(point.Y, offset - (5 * largest), offset + (5 * largest)));
        var label = input.IsNamed ? Typography.Shorten(input.Name) : "input u";
        var y = Axis.Around(label, [offset + largest, offset - largest, .. limits, .. shown]);
        var (ownerName, inputName) = (Typography.Shorten(view.NameOf(owner), 14), Typography.Shorten(input.Name, 14));
        var title = $"{ownerName}: input {(input.IsNamed ? "" : "to ")}{inputName}";
        var fileName = Figure.NameOf("input", input.Variable, input.Name);
        return view.TimeChart(fileName, title, motion, y, Chart.Small, chart =>
        {
            chart.Line(view.Model.Simulation.Control == ControlMode.Sampled ? Steps(applied) : applied, Simulated, "u");
            foreach (var sign in new[] { 1, -1 })
            {
                chart.Line(Steps(bound).Select(point => point with { Y = offset + (sign * point.Y) }), Proved, "bound");
            }

            foreach (var limit in limits)
            {
                chart.Line(bound.Select(point => point with { Y = limit }), Ceiling, "limit");
            }
        });
    }

    /// <summary>Holds each value until the next sample.</summary>
    private static IEnumerable<Point> Steps(Point[] samples) => samples.SelectMany((sample, k) =>
        k > 0 && samples[k - 1].Y != sample.Y ? [sample with { Y = samples[k - 1].Y }, sample] : new[] { sample });
}
