using System.Globalization;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>The times of a simulation, as the decimals that a person would write: 0.15, not 0.15000000000000002.</summary>
internal static class SampleClock
{
    /// <summary>The time of a sample. The last one is at the duration, whether or not the period divides it.</summary>
    public static double TimeOf(this SimulationOptions options, long sample) =>
        Clean(sample * options.SamplePeriod) is var time && time < options.Duration * (1 - 1e-13) ? time : options.Duration;

    public static double Clean(double time) =>
        double.Parse(time.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
