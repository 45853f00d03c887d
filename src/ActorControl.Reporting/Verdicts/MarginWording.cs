using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>What a proof covers of the controller as it is deployed, and what it still assumes.</summary>
internal static class MarginWording
{
    public static IEnumerable<string> Proved(NetworkModel model, NetworkDesign design)
    {
        var (margins, simulation) = (model.Margins, model.Simulation);
        if (margins.IsSampled)
        {
            yield return $"This holds with each input computed every {Number(simulation.SamplePeriod)}, applied "
                + $"{Number(simulation.Delay)} later and held, or sooner.";
        }

        if (margins.Gain.Sign > 0)
        {
            yield return $"It holds with each feedback term up to {Percent(margins.Gain.ToDouble())} weaker or "
                + "stronger than commanded. The bounds are on what is commanded.";
        }

        if (!margins.Tolerances.IsEmpty)
        {
            yield return $"It holds for all constant parameters with {List(margins.Tolerances.Select(Within))}.";
        }

        if (IsMoved(design.Floor))
        {
            yield return $"The tolerances move the equilibrium, so V falls only to {Number(design.Floor)} of its "
                + $"level. In the end, {List(Nearness(model, design))}.";
        }
    }

    public static IEnumerable<string> Assumptions(NetworkModel model)
    {
        var exact = model.Margins.Tolerances.IsEmpty
            ? "The equations and the initial state are exact"
            : "But for the tolerances, the equations and the initial state are exact";
        if (!model.Margins.IsSampled)
        {
            yield return $"{exact}, and any feedback acts continuously and without delay.";
            yield break;
        }

        yield return $"{exact}. Before time 0 the state is taken to have been the start, and no input is lost.";
        if (!model.Disturbances.IsEmpty)
        {
            yield return "A later disturbance counts as a new start. The inputs that are held or on their way when it "
                + "strikes are stale, and the proof does not cover them.";
        }
    }

    /// <summary>Whether a floor is more than that of a rounded equilibrium.</summary>
    public static bool IsMoved(double floor) => floor > Rounding.Floor;

    /// <summary>Whether the simulation samples, and the proof does not.</summary>
    public static bool IsSampledUnproved(this NetworkModel model) =>
        model.Simulation.Control == ControlMode.Sampled && !model.Margins.IsSampled;

    private static string Within(Tolerance tolerance) => tolerance.IsAbsolute
        ? $"{tolerance.Name} within {Number(tolerance.Spread.ToDouble())}"
        : $"{tolerance.Name} within {Percent(tolerance.Spread.ToDouble())}";

    /// <summary>The proof of each range is one of x² ≤ reach²·V/level, so the floor shrinks it by its root.</summary>
    private static IEnumerable<string> Nearness(NetworkModel model, NetworkDesign design)
    {
        var entries = design.Redesigns.LastOrDefault()?.Subsystems.Values ?? design.Subsystems;
        return from range in entries.SelectMany(entry => entry.Ranges).DistinctBy(range => range.State)
               orderby model.Prescribed.Contains(range.State) descending
               let distance = AtMost((range.High - range.Low) / 2 * Math.Sqrt(design.Floor))
               let rest = Number(design.Equilibrium[range.State])
               select $"{model.StateNames[range.State]} is within {distance} of {rest}";
    }
}
