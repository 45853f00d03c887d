using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>The bound V(t) ≤ e^(At)·V(0) that the comparison matrix A puts on the Lyapunov functions.</summary>
internal static class ComparisonBound
{
    // The bound is only drawn, so a stiff matrix must not hold up the report.
    private const int MostSteps = 1_000_000;

    // Far finer than a plot shows.
    private const double Tolerance = 1e-8;

    // Below this share of its level, a bound needs no relative accuracy.
    private const double NegligibleShare = 1e-4;

    /// <summary>
    /// The bound at each sample, by subsystem. It starts again from V at the first sample at or after each disturbance
    /// or redesign, and is NaN from a failed redesign on. A is never made dense: the bound solves w' = A·w.
    /// </summary>
    public static ImmutableArray<double[]> Along(
        NetworkModel model,
        NetworkDesign design,
        Trajectory trajectory,
        LevelHistory history,
        CancellationToken cancellation)
    {
        var (times, count) = (trajectory.Times, design.Subsystems.Length);
        var jumpTimes = model.Disturbances.Select(disturbance => disturbance.Time);
        var restarts = jumpTimes.Concat(design.Redesigns.Select(redesign => redesign.Time))
            .Select(time => times.BinarySearch(time) is var at && at >= 0 ? at : ~at).ToHashSet();
        var end = design.Redesigns.FirstOrDefault(redesign => redesign.Decay is null)?.Time ?? double.PositiveInfinity;
        var bounds = new List<double[]>();
        Stretch? stretch = null;
        for (var k = 0; k < times.Length && times[k] < end; k++)
        {
            if (stretch is null || restarts.Contains(k))
            {
                stretch = new Stretch(history.Designs[k], history.Values[k]);
            }
            else if (stretch.Integrator.Advance(stretch.Matrix, times[k] - times[k - 1], cancellation)
                != Progress.Arrived)
            {
                break;
            }

            bounds.Add([.. stretch.Integrator.State]);
        }

        var none = Enumerable.Repeat(double.NaN, count).ToArray();
        return [.. bounds, .. Enumerable.Repeat(none, times.Length - bounds.Count)];
    }

    private sealed class Stretch
    {
        public Stretch(ImmutableArray<SubsystemDesign> designs, double[] start)
        {
            static Term<double> TermOf(RowEntry entry) => new(Monomial.Of(entry.Subsystem), entry.Value);
            Matrix = new PolynomialMap(designs.Select(design => Polynomial<double>.Sum(design.Row.Select(TermOf))));
            var alone = Enumerable.Range(0, designs.Length).Select(subsystem => new[] { subsystem });
            var levels = designs.Select(design => design.Level);
            Integrator = new Integrator([.. levels], alone) { StepsLeft = MostSteps, Tolerance = Tolerance };
            Integrator.Start(start, negligible: NegligibleShare);
        }

        public PolynomialMap Matrix { get; }

        public Integrator Integrator { get; }
    }
}
