using System.Numerics;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>A simulation with each tolerance, and the gains, at one end of its range.</summary>
/// <param name="IsHigh">For each of the model's margins but sampling, whether it is at its upper end.</param>
/// <param name="Trajectory">The run from the initial state under the design at time 0.</param>
internal sealed record CornerRun(ImmutableArray<(int Margin, bool IsHigh)> IsHigh, Trajectory Trajectory);

/// <summary>Simulates a design at corners of the tolerances.</summary>
internal static class CornerRuns
{
    /// <summary>
    /// These are all the corners of three margins. With more, any two still meet in all four ways, up to seven.
    /// </summary>
    private const int MostCorners = 8;

    /// <summary>Margin k is high in corner c if c shares an odd number of bits with its pattern.</summary>
    private static readonly int[] Patterns = [1, 2, 4, 7, 3, 5, 6];

    public static IEnumerable<CornerRun> Of(NetworkModel model, NetworkDesign design, CancellationToken cancellation)
    {
        int[] margins = [.. model.Margins.Asked.Where(margin => margin != Margins.OfAge)];
        var count = margins.Length == 0 ? 0 : Math.Min(MostCorners, 1 << Math.Min(margins.Length, Patterns.Length));
        bool IsHigh(int corner, int k) =>
            BitOperations.PopCount((uint)(corner & Patterns[k % Patterns.Length])) % 2 == 1;

        return Enumerable.Range(0, count)
            .Select(corner =>
                Run(model, design, [.. margins.Select((margin, k) => (margin, IsHigh(corner, k)))], cancellation));
    }

    private static CornerRun Run(
        NetworkModel model, NetworkDesign design, ImmutableArray<(int Margin, bool IsHigh)> ends,
        CancellationToken cancellation)
    {
        Rational At(int margin, Rational spread) => ends.Contains((margin, true)) ? spread : -spread;
        var errors = model.Margins.Tolerances.Select((each, k) => At(Margins.OfFirstTolerance + k, each.Spread));
        var gain = 1 + At(Margins.OfGain, model.Margins.Gain).ToDouble();
        var simulation = new NetworkSimulation(model.WithErrors([.. errors]));
        foreach (var (subsystem, entry) in design.Subsystems.Index())
        {
            simulation.Apply(subsystem, [.. entry.Control.Select(law => law with { Law = gain * law.Law })]);
        }

        while (!simulation.IsFinished)
        {
            simulation.Advance(cancellation);
        }

        return new(ends, simulation.ToTrajectory());
    }
}
