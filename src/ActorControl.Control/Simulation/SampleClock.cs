using System.Globalization;
using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>
/// The times of a simulation, as the decimals that a person would write: 0.15, not 0.15000000000000002.
/// </summary>
internal static class SampleClock
{
    // A sample this near the end differs from it only by rounding.
    private const double RoundingShare = 1e-13;

    /// <summary>The time of a sample. The last one is at the duration, whether or not the period divides it.</summary>
    public static double TimeOf(this SimulationOptions options, long sample)
    {
        var time = Clean(sample * options.SamplePeriod);
        return time < options.Duration * (1 - RoundingShare) ? time : options.Duration;
    }

    public static double Clean(double time) =>
        double.Parse(time.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
