using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>An input or a state in the model's own units, for the terminal and the report alike.</summary>
/// <param name="Name">What the model calls it.</param>
/// <param name="Rest">Its offset, or its equilibrium.</param>
/// <param name="Proved">The values that it is proved to keep to; null if its subsystem has no design.</param>
/// <param name="Limit">The values that the model allows; null for any.</param>
internal sealed record RangeRow(string Name, double Rest, string? Proved, string? Limit)
{
    public static IEnumerable<RangeRow> OfInputs(Subsystem subsystem, NetworkDesign design) =>
        from input in subsystem.Inputs
        let entry = design.Subsystems[subsystem.Index]
        let bound = entry.Control.FirstOrDefault(law => law.State == input.Variable)?.Bound ?? 0
        let range = bound == 0 ? "constant" : Between(input.Offset - bound, input.Offset + bound)
        let proved = design.HasDesign(subsystem.Index) ? range : null
        select new RangeRow(Label(input), input.Offset, proved, Between(input.Limits));

    public static IEnumerable<RangeRow> OfStates(Subsystem subsystem, SubsystemDesign entry) =>
        subsystem.StateLimits.Select((limit, k) => new RangeRow(
            subsystem.StateNames[k],
            limit.Equilibrium,
            entry.Ranges.IsEmpty ? null : Between(entry.Ranges[k].Low, entry.Ranges[k].High),
            Between(limit.Limits)));
}
