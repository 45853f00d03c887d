using ActorControl.Models;
using static System.FormattableString;

namespace ActorControl.Certificates;

/// <summary>
/// Checks that the redesigns answer this model's disturbances, and not those of another. No proof rests on this:
/// the state before each jump comes from a simulation, and is taken as given if the earlier levels allow it.
/// </summary>
internal static class DisturbanceChecker
{
    /// <summary>A simulated V may pass its level by the integrator's error, which is far below this share.</summary>
    private const double LevelTolerance = 1e-3;

    /// <summary>What does not fit, in a design that has passed <see cref="DesignChecker"/>.</summary>
    public static IEnumerable<string> Misfits(NetworkModel model, NetworkDesign design)
    {
        var entries = design.Subsystems.ToArray();
        foreach (var redesign in design.Redesigns)
        {
            if (Misfit(model, entries, redesign) is { } misfit)
            {
                yield return Invariant($"redesign at t = {redesign.Time}: {misfit}");
            }

            foreach (var (index, entry) in redesign.Subsystems)
            {
                entries[index] = entry;
            }
        }
    }

    private static string? Misfit(NetworkModel model, SubsystemDesign[] earlier, Redesign redesign)
    {
        if (model.Disturbances.FirstOrDefault(each => each.Time == redesign.Time) is not { Add: var jumps })
        {
            return "the model has no disturbance at this time";
        }

        // Under sampled control, any subsystem may have left its level before the jump.
        if (model.Simulation.Control == ControlMode.Sampled)
        {
            return null;
        }

        double BeforeJump(int state) => redesign.State[state] - jumps.GetValueOrDefault(state);
        if (redesign.Joint is not null)
        {
            bool WasInRange(StateRange range) =>
                Math.Abs(BeforeJump(range.State)) <= (range.High - range.Low) / 2 * (1 + LevelTolerance);

            return earlier.SelectMany(entry => entry.Ranges).All(WasInRange)
                ? null
                : "the model's disturbance cannot lead to this state from within the earlier ranges";
        }

        var changed = redesign.Subsystems.Keys.Select(index => model.Subsystems[index]).ToArray();
        if (!changed.Any(subsystem => subsystem.States.Any(jumps.ContainsKey)))
        {
            return "it changes no subsystem whose states the model disturbs at this time";
        }

        bool WasInside(SubsystemDesign entry) =>
            entry.Lyapunov.Evaluate(BeforeJump) <= entry.Level * (1 + LevelTolerance);

        return changed.FirstOrDefault(subsystem => !WasInside(earlier[subsystem.Index])) is { } outside
            ? $"{outside.Name}: the model's disturbance cannot lead to this state from within the earlier level"
            : null;
    }
}
