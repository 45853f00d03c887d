using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;
using ActorControl.Protocol;
using static ActorControl.Reporting.ClaimWording;
using static ActorControl.Reporting.Statements;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>The verdict on a design and its simulation.</summary>
internal static class RunVerdict
{
    private const string OldLawsRanOn = "After a failed redesign the old laws ran on, unproved.";

    private const string OtherEquilibrium =
        "If the equations have several equilibria and this is not the one that you meant, "
        + "give a guess under 'equilibrium'.";

    public static PlainVerdict Of(RunResult run)
    {
        var (model, design) = (run.Model, run.Design);
        var redesignFailed = design.Redesigns.Any(redesign => redesign.Decay is null);
        return new PlainVerdict(design.IsCertified, Headline(model, design),
        [
            .. Say(StatementKind.Failure, Shorten(Failures(model, design))),
            .. Say(StatementKind.Proved, design.IsCertified ? Proved(model, design) : []),
            .. Say(StatementKind.Assumption, design.IsCertified ? Assumptions(model, design) : []),
            .. Say(StatementKind.Warning, Warnings(run)),
            .. Say(StatementKind.Simulated, Simulated(run)),
            .. Say(StatementKind.Note, ChoiceWording.Of(run)),
            .. Say(StatementKind.Note, design.IsCertified ? [] : [NotADisproof]),
            .. Say(StatementKind.Note, design.Decay is null && !model.IsPlain ? [OtherEquilibrium] : []),
            .. Say(StatementKind.Note, redesignFailed ? [OldLawsRanOn] : []),
            .. Say(StatementKind.Note, Grouped(model, DesignNotes(run))),
            .. Say(StatementKind.Note, Origin(model)),
        ]);
    }

    /// <summary>Every reason why a design is not certified, the earliest first.</summary>
    public static IEnumerable<string> Failures(NetworkModel model, NetworkDesign design) =>
        design.Reasons(model, Reasons.Of);

    private static string Headline(NetworkModel model, NetworkDesign design)
    {
        if (design.IsCertified)
        {
            var later = design.Redesigns.SelectMany(redesign => redesign.Subsystems.Values);
            var controlled = design.Subsystems.Concat(later).Any(entry => !entry.Control.IsEmpty);
            var holdsOffsets = design.Offsets.Any(offset => offset != 0);
            var returns = MarginWording.IsMoved(design.Floor)
                ? "the network settles near its equilibrium"
                : "the network returns to its equilibrium";
            return !controlled && holdsOffsets
                    ? $"Certified: with each input held at its offset, {returns} without feedback."
                : !controlled ? $"Certified: {returns} without control."
                : model.IsSampledUnproved()
                    ? $"Certified for continuous feedback only: under the designed laws, {returns}."
                    : $"Certified: under the designed laws, {returns}.";
        }

        var failed = Where(design.Subsystems, entry => entry.Failure is not null);
        return failed.Length > 0 ? $"Not certified: no certificate was found for {Names(model, failed)}."
            : design.Redesigns.FirstOrDefault(redesign => redesign.Decay is null) is { } redesign
                ? $"Not certified: no certificate was found after the disturbance at t = {Number(redesign.Time)}."
                : "Not certified: no certificate was found for the network as a whole.";
    }

    private static IEnumerable<string> Warnings(RunResult run)
    {
        var (model, start) = (run.Model, run.Model.InitialDeviations());
        double AtStart(Region region) => region.Lyapunov.Evaluate(k => start[k]);

        var regions = run.Design.Policy == Policy.Joint ? [] : run.Regions.Subsystems;
        var outside = Where(regions, r => r is { Failure: null, IsGlobal: false } && AtStart(r) > 1);
        if (outside.Length > 0)
        {
            yield return $"The start of {Names(model, outside)} lies outside V <= 1, the region proved for the "
                + "isolated subsystem. The design does not rely on that region, but may need much more control there.";
        }

        var minLevel = model.Design.MinLevel.ToDouble();
        if ((run.Design.TotalEffort > 0 || !run.Design.IsCertified)
            && regions.Select(AtStart).DefaultIfEmpty().Max() is > 0 and var highest && highest < minLevel / 2)
        {
            yield return $"No V starts above {Number(highest)}, so min-level = {Number(minLevel)} asks for a proof "
                + "over much more than this disturbance. A lower min-level may need less control.";
        }

        if (run.OpenLoop is null && !model.Disturbances.IsEmpty)
        {
            yield return "This design is for the initial state. "
                + "The model's later disturbances are handled only in a simulated run.";
        }

        if (run.ClosedLoop is { IsCutShort: true })
        {
            yield return "The simulation with control did not finish, so no later disturbance was handled. "
                + "Shorten simulation.duration.";
        }

        if (model.Margins.IsSampled && run.Design.IsCertified && !run.LevelsBroken.IsEmpty)
        {
            yield return "In the simulation, stale inputs took the state out of the proved set after a disturbance.";
        }

        if (model.IsSampledUnproved())
        {
            var levels = run.ClosedLoop is null ? ""
                : run.LevelsBroken.IsEmpty ? " In the simulation, every level held."
                : $" In the simulation, the level of {Names(model, run.LevelsBroken)} did not hold.";
            yield return SampledControl + levels;
        }
    }

    private static IEnumerable<string> Simulated(RunResult run)
    {
        if (run.OpenLoop is { } open)
        {
            yield return "Without control, " + Fate(run, open);
        }

        if (run.ClosedLoop is { } closed)
        {
            yield return "With control, " + Fate(run, closed);
        }
    }

    private static string Fate(RunResult run, Trajectory trajectory)
    {
        if (trajectory.Escape is { } escape)
        {
            var (time, state) = (Number(escape.Time), run.Model.StateNames[escape.State]);
            return escape.LeftDomain
                ? $"the network reaches the edge of its equations' domain at t = {time}, in the rate of {state}."
                : $"the network escapes at t = {time}, led by {state}.";
        }

        if (trajectory.IsCutShort)
        {
            return $"the simulation stops at t = {Number(trajectory.Times[^1])}, where it reached its limit on steps: "
                + "the model moves on a far shorter time scale than simulation.duration.";
        }

        // States may have any units, so the distance from rest is measured by the functions.
        var (first, last) = (trajectory.Deviations[0], trajectory.Deviations[^1]);
        var (joint, end) = (run.Design.Joint, Number(trajectory.Times[^1]));
        if (run.Design.Policy == Policy.Joint && joint?.Contains(k => last[k]) is not true)
        {
            var furthest = Enumerable.Range(0, last.Length).MaxBy(k => Math.Abs(last[k]));
            var (name, distance) = (run.Model.StateNames[furthest], Number(Math.Abs(last[furthest])));
            return $"{name} is {distance} from its equilibrium at t = {end}.";
        }

        double Largest(ImmutableArray<double> at) =>
            joint?.ValueAt(k => at[k]) ?? run.Design.Subsystems.Max(entry => entry.Lyapunov.Evaluate(k => at[k]));
        var (before, after) = (Number(Largest(first)), Number(Largest(last)));
        return $"{(joint is null ? "the largest V" : "V")} goes from {before} to {after} at t = {end}.";
    }

    private static IEnumerable<(int, string)> DesignNotes(RunResult run) =>
    [
        .. run.Design.Subsystems.SelectMany((entry, i) => NotesOf(i, entry.Remarks)),
        .. run.Design.Redesigns.SelectMany(r => r.Subsystems).SelectMany(each => NotesOf(each.Key, each.Value.Remarks)),
        .. run.Design.Joint is null ? RegionNotes(run.Regions) : [],
        .. Where(run.Regions.Subsystems, region => region.Failure is not null && run.Design.Joint is null)
            .Select(i => (i, "no region was proved for the isolated subsystem, and the design does not need one")),
    ];
}
