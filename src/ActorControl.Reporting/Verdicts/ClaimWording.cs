using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.Statements;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>What a certificate proves and assumes, in the sentences that several verdicts share.</summary>
internal static class ClaimWording
{
    public const string SampledControl =
        "The model asks for sampled control, which the proof does not cover. With design.sampled = true it would.";

    private const string RedesignStartsGiven =
        "Each redesign starts from the simulated state, which is taken as given.";

    public static IEnumerable<string> Proved(NetworkModel model, NetworkDesign design)
    {
        var functions = design.Joint is null ? "each V" : "one V for the whole network";
        yield return $"From the initial state, {functions} stays within its level and decays at a rate of at least "
            + $"{AtLeast(design.DecayRate)}. Every claim passed a check in exact arithmetic.";

        var controlled = design.Subsystems.Count(entry => !entry.Control.IsEmpty);
        if (controlled > 0)
        {
            var kept = design.Offsets.Any(offset => offset != 0) ? "moves further from its offset than" : "exceeds";
            var all = Count(design.Subsystems.Length, "subsystem");
            yield return $"Control is needed in {Number(controlled)} of {all}. "
                + $"No input {kept} its bound, and the bounds add up to {Number(design.TotalEffort)}.";
        }

        if (design.Subsystems.Any(entry => !entry.Ranges.IsEmpty))
        {
            yield return "This is proved of the equations as written. "
                + "Each state stays in its range, within any limit and every function's domain.";
        }

        foreach (var sentence in MarginWording.Proved(model, design))
        {
            yield return sentence;
        }

        if (!design.Redesigns.IsEmpty)
        {
            var times = design.Redesigns.Select(TimeAndSize);
            yield return $"The same holds, with new levels, bounds and rates, after the redesign at {List(times)}.";
        }
    }

    public static IEnumerable<string> Assumptions(NetworkModel model, NetworkDesign design) =>
    [
        .. MarginWording.Assumptions(model),
        .. design.Redesigns.IsEmpty ? Array.Empty<string>() : [RedesignStartsGiven],
        .. Rounding(model, design.Equilibrium, design.Floor, design.DropsResiduals),
    ];

    /// <summary>A sentence if rounding leaves something over in some equation; nothing otherwise.</summary>
    public static string[] Rounding(
        NetworkModel model, ImmutableArray<double> equilibrium, double floor, bool dropsResiduals) =>
        dropsResiduals ? DroppedResidual(model, equilibrium)
        : floor > 0 && !MarginWording.IsMoved(floor) ? [FloorAllowed(floor)]
        : [];

    public static string[] Origin(NetworkModel model)
    {
        var away = Where(model.Equilibrium, value => value != 0);
        var values = away.Select(
            k => FormattableString.Invariant($"{model.StateNames[k]} = {model.Equilibrium[k]:G7}"));
        return away.Length == 0
            ? []
            : [$"Functions and laws are in deviations from the equilibrium, where {List(values)}."];
    }

    public static IEnumerable<(int, string)> RegionNotes(NetworkRegions regions) =>
        regions.Subsystems.SelectMany((region, i) => NotesOf(i, region.Remarks));

    public static IEnumerable<(int, string)> NotesOf(int subsystem, ImmutableArray<Note> notes) =>
        notes.Select(note => (subsystem, Reasons.Of(note)));

    private static string TimeAndSize(Redesign redesign) =>
        $"t = {Number(redesign.Time)} ({Count(redesign.Subsystems.Count, "subsystem")})";

    private static string FloorAllowed(double floor) =>
        "The equilibrium, or a constant, is rounded to double precision. "
        + $"The proof allows for that: each V ends below {Number(floor)} of its level.";

    private static string[] DroppedResidual(NetworkModel model, ImmutableArray<double> equilibrium)
    {
        var centred = model.Equations.Select(equation => CentredEquation.Of(equation, equilibrium));
        var residuals = centred.Select(equation => equation.Residual.Abs()).ToImmutableArray();
        var dropped = Where(residuals, residual => residual.Sign != 0);
        return dropped.Length == 0 ? [] :
        [
            "The equilibrium is rounded to double precision. A proof in format 1 drops the residual that this leaves "
            + $"in the rate of {List(dropped.Select(state => model.StateNames[state]))}: "
            + $"at most {Number(residuals.Max().ToDouble())}, and below 1e-12 of the equation's terms.",
        ];
    }
}
