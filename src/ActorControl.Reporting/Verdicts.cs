using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Control.Simulation;
using ActorControl.Models;
using ActorControl.Protocol;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>Puts results into plain words, for the terminal and the report alike.</summary>
internal static class Verdicts
{
    private const string NotADisproof =
        "A missing certificate says nothing about stability: the method's conditions are sufficient, not necessary.";

    private const string OtherEquilibrium =
        "If the equations have several equilibria and this is not the one that you meant, give a guess under 'equilibrium'.";

    private const string SampledControl = "The model asks for sampled control, which the proof does not cover.";

    private const string RedesignsCompared =
        "Each redesign matches one of the model's disturbances. The state just before that jump is taken as given.";

    private const string NothingSimulated =
        "The check simulates nothing, so it cannot tell whether every disturbance that needed a redesign got one.";

    public static PlainVerdict Of(RunResult run)
    {
        var (model, design) = (run.Model, run.Design);
        var redesignFailed = design.Redesigns.Any(redesign => redesign.Decay is null);
        return new PlainVerdict(design.IsCertified, Headline(model, design),
        [
            .. Say(StatementKind.Failure, Shorten(Failures(model, design))),
            .. Say(StatementKind.Proved, design.IsCertified ? Proved(design) : []),
            .. Say(StatementKind.Assumption, design.IsCertified ? Assumptions(model, design) : []),
            .. Say(StatementKind.Warning, Warnings(run)),
            .. Say(StatementKind.Simulated, Simulated(run)),
            .. Say(StatementKind.Note, design.IsCertified ? [] : [NotADisproof]),
            .. Say(StatementKind.Note, design.Decay is null && !model.IsPlain ? [OtherEquilibrium] : []),
            .. Say(StatementKind.Note, redesignFailed ? ["After a failed redesign the old laws ran on, unproved."] : []),
            .. Say(StatementKind.Note, Grouped(model, DesignNotes(run))),
            .. Say(StatementKind.Note, Origin(model)),
        ]);
    }

    public static PlainVerdict Of(NetworkModel model, NetworkRegions regions)
    {
        var failed = Where(regions.Subsystems, region => region.Failure is not null);
        var global = Where(regions.Subsystems, region => region is { Failure: null, IsGlobal: true });
        var proved = Where(regions.Subsystems, region => region is { Failure: null, IsGlobal: false });
        var headline = failed.Length == 0
            ? "Certified: every subsystem, taken alone, has a proven region of attraction."
            : $"Not certified: no region of attraction was proved for {Names(model, failed)}.";
        var anyProved = failed.Length < regions.Subsystems.Length;
        return new PlainVerdict(failed.Length == 0, headline,
        [
            .. Say(StatementKind.Failure, Grouped(model, failed.Select(i => (i, Reasons.Of(regions.Subsystems[i].Failure!))))),
            .. Say(StatementKind.Proved, proved.Length == 0 ? [] :
                [$"For {Names(model, proved)}, every start with V <= 1 returns to the equilibrium."]),
            .. Say(StatementKind.Proved, global.Length == 0 ? [] :
                [$"For {Names(model, global)}, every start at all returns to the equilibrium."]),
            .. Say(StatementKind.Assumption, !anyProved ? [] :
                ["Each subsystem is isolated: it has no control, and all other states stay at the equilibrium."]),
            .. Say(StatementKind.Assumption, anyProved ? Rounding(model, regions.Equilibrium, regions.Floor, regions.DropsResiduals) : []),
            .. Say(StatementKind.Note, failed.Length == 0 ? [] :
                [NotADisproof + " A control design can still use the functions that were written."]),
            .. Say(StatementKind.Note, Grouped(model, RegionNotes(regions))),
            .. Say(StatementKind.Note, Origin(model)),
        ]);
    }

    public static PlainVerdict Of(Verification verification) => verification switch
    {
        { Holds: false } => new(false, "Not verified: this folder does not prove a certified result for this model.",
            [.. Say(StatementKind.Failure, Shorten(verification.Failures, "There are"))]),
        { Design: { } design, Model: var model } => new(true, $"Verified: every claim in {FileNames.Result} holds for this model.",
        [
            .. Say(StatementKind.Proved, Proved(design)),
            .. Say(StatementKind.Proved, verification.Regions?.Subsystems.Count(region => region.Failure is null) is > 0 and var count
                ? [$"Also proved: the {Count(count, "region")} in {FileNames.Lyapunov}."] : []),
            .. Say(StatementKind.Assumption, Assumptions(model, design)),
            .. Say(StatementKind.Warning, model.Simulation.Control == ControlMode.Sampled ? [SampledControl] : []),
            .. Say(StatementKind.Note, design.Redesigns.IsEmpty ? [] : [RedesignsCompared]),
            .. Say(StatementKind.Note, model.Disturbances.IsEmpty ? [] : [NothingSimulated]),
        ]),
        _ => Of(verification.Model, verification.Regions!) with
        {
            Headline = $"Verified: every region in {FileNames.Lyapunov} holds for this model.",
        },
    };

    /// <summary>The news is good if any run was certified.</summary>
    public static PlainVerdict Of(Comparison comparison)
    {
        string Trial(SweepPoint point, PolicyOutcome outcome) =>
            outcome.Policy.Name() + (point.Value is { } value ? $" at {comparison.SweptQuantity} = {Number(value)}" : "");

        var runs = comparison.Points.SelectMany(point => point.Outcomes.Select(outcome => (Name: Trial(point, outcome), outcome))).ToArray();
        var failed = runs.Where(run => !run.outcome.IsCertified).ToArray();
        var certified = runs.Length - failed.Length;
        var headline = certified > 0 ? $"Certified: {certified} of {Count(runs.Length, "run")}." : "Not certified: no run found a certificate.";
        return new PlainVerdict(certified > 0, headline,
        [
            .. Say(StatementKind.Failure, Shorten(failed.Select(run => $"{run.Name}: {run.outcome.Reason}"))),
            .. Say(StatementKind.Note, failed.Length == 0 ? [] : [NotADisproof]),
            .. Say(StatementKind.Note,
                ["Bounds and decay rates are proved, for time 0. Peak input and input energy are simulated, and messages include the samples."]),
        ]);
    }

    /// <summary>Every reason why a design is not certified, the earliest first.</summary>
    public static IEnumerable<string> Failures(NetworkModel model, NetworkDesign design) => design.Reasons(model, Reasons.Of);

    /// <summary>A sentence if rounding leaves something over in some equation; nothing otherwise.</summary>
    private static string[] Rounding(NetworkModel model, ImmutableArray<double> equilibrium, double floor, bool dropsResiduals) =>
        dropsResiduals ? DroppedResidual(model, equilibrium)
        : floor > 0 ? [$"The equilibrium, or a constant, is rounded to double precision. The proof allows for that: each V ends below {Number(floor)} of its level."]
        : [];

    private static string[] DroppedResidual(NetworkModel model, ImmutableArray<double> equilibrium)
    {
        var residuals = ImmutableArray.CreateRange(model.Equations, equation => CentredEquation.Of(equation, equilibrium).Residual.Abs());
        var dropped = Where(residuals, residual => residual.Sign != 0);
        return dropped.Length == 0 ? [] :
        [
            "The equilibrium is rounded to double precision. A proof in format 1 drops the residual that this leaves in the rate of "
            + $"{List(dropped.Select(state => model.StateNames[state]))}: "
            + $"at most {Number(residuals.Max().ToDouble())}, and below 1e-12 of the equation's terms.",
        ];
    }

    private static string[] Origin(NetworkModel model) => Where(model.Equilibrium, value => value != 0) is [_, ..] away ?
    [
        "Functions and laws are in deviations from the equilibrium, where "
        + $"{List(away.Select(state => FormattableString.Invariant($"{model.StateNames[state]} = {model.Equilibrium[state]:G7}")))}.",
    ] : [];

    private static string Headline(NetworkModel model, NetworkDesign design)
    {
        if (design.IsCertified)
        {
            var controlled = design.Subsystems.Concat(design.Redesigns.SelectMany(redesign => redesign.Subsystems.Values))
                .Any(entry => !entry.Control.IsEmpty);
            var holdsOffsets = design.Offsets.Any(offset => offset != 0);
            return !controlled && holdsOffsets ? "Certified: with each input held at its offset, the network returns to its equilibrium without feedback."
                : !controlled ? "Certified: the network returns to its equilibrium without control."
                : model.Simulation.Control == ControlMode.Sampled
                    ? "Certified for continuous feedback only: under the designed laws, the network returns to its equilibrium."
                    : "Certified: under the designed laws, the network returns to its equilibrium.";
        }

        var failed = Where(design.Subsystems, entry => entry.Failure is not null);
        return failed.Length > 0 ? $"Not certified: no certificate was found for {Names(model, failed)}."
            : design.Redesigns.FirstOrDefault(redesign => redesign.Decay is null) is { } redesign
                ? $"Not certified: no certificate was found after the disturbance at t = {Number(redesign.Time)}."
                : "Not certified: no certificate was found for the network as a whole.";
    }

    private static IEnumerable<string> Proved(NetworkDesign design)
    {
        yield return "From the initial state, each V stays within its level and decays at a rate of at least "
            + $"{AtLeast(design.DecayRate)}. Every claim passed a check in exact arithmetic.";

        var controlled = design.Subsystems.Count(entry => !entry.Control.IsEmpty);
        if (controlled > 0)
        {
            var kept = design.Offsets.Any(offset => offset != 0) ? "moves further from its offset than" : "exceeds";
            yield return $"Control is needed in {Number(controlled)} of {Count(design.Subsystems.Length, "subsystem")}. "
                + $"No input {kept} its bound, and the bounds add up to {Number(design.TotalEffort)}.";
        }

        if (design.Subsystems.Any(entry => !entry.Ranges.IsEmpty))
        {
            yield return "This is proved of the equations as written. Each state stays in its range, within any limit and every function's domain.";
        }

        if (!design.Redesigns.IsEmpty)
        {
            var times = design.Redesigns.Select(r => $"t = {Number(r.Time)} ({Count(r.Subsystems.Count, "subsystem")})");
            yield return $"The same holds, with new levels, bounds and rates, after the redesign at {List(times)}.";
        }
    }

    private static IEnumerable<string> Assumptions(NetworkModel model, NetworkDesign design) =>
    [
        "The equations and the initial state are exact, and any feedback acts continuously and without delay.",
        .. design.Redesigns.IsEmpty ? Array.Empty<string>() : ["Each redesign starts from the simulated state, which is taken as given."],
        .. Rounding(model, design.Equilibrium, design.Floor, design.DropsResiduals),
    ];

    private static IEnumerable<string> Warnings(RunResult run)
    {
        var (model, start) = (run.Model, run.Model.InitialDeviations());
        var outside = Where(run.Regions.Subsystems, r => r is { Failure: null, IsGlobal: false } && r.Lyapunov.Evaluate(k => start[k]) > 1);
        if (outside.Length > 0)
        {
            yield return $"The start of {Names(model, outside)} lies outside V <= 1, the region proved for the isolated subsystem. "
                + "The design does not rely on that region, but may need much more control there.";
        }

        var minLevel = model.Design.MinLevel.ToDouble();
        if ((run.Design.TotalEffort > 0 || !run.Design.IsCertified)
            && run.Regions.Subsystems.Max(region => region.Lyapunov.Evaluate(k => start[k])) is > 0 and var highest && highest < minLevel / 2)
        {
            yield return $"No V starts above {Number(highest)}, so min-level = {Number(minLevel)} asks for a proof over much more than "
                + "this disturbance. A lower min-level may need less control.";
        }

        if (run.OpenLoop is null && !model.Disturbances.IsEmpty)
        {
            yield return "This design is for the initial state. The model's later disturbances are handled only in a simulated run.";
        }

        if (run.ClosedLoop is { IsCutShort: true })
        {
            yield return "The simulation with control did not finish, so no later disturbance was handled. Shorten simulation.duration.";
        }

        if (model.Simulation.Control == ControlMode.Sampled)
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
            return $"the simulation stops at t = {Number(trajectory.Times[^1])}, where it reached its limit on steps: the model moves on "
                + "a far shorter time scale than simulation.duration.";
        }

        // States may have any units, so the distance from rest is measured by the functions.
        var (first, last) = (trajectory.Deviations[0], trajectory.Deviations[^1]);
        double Largest(ImmutableArray<double> at) => run.Design.Subsystems.Max(entry => entry.Lyapunov.Evaluate(k => at[k]));
        return $"the largest V goes from {Number(Largest(first))} to {Number(Largest(last))} at t = {Number(trajectory.Times[^1])}.";
    }

    private static IEnumerable<(int, string)> RegionNotes(NetworkRegions regions) =>
        regions.Subsystems.SelectMany((region, i) => Reasons.Of(region.Remarks).Select(note => (i, note)));

    private static IEnumerable<(int, string)> DesignNotes(RunResult run) =>
    [
        .. run.Design.Subsystems.SelectMany((entry, i) => Reasons.Of(entry.Remarks).Select(note => (i, note))),
        .. run.Design.Redesigns.SelectMany(r => r.Subsystems).SelectMany(entry => Reasons.Of(entry.Value.Remarks).Select(note => (entry.Key, note))),
        .. RegionNotes(run.Regions),
        .. Where(run.Regions.Subsystems, region => region.Failure is not null)
            .Select(i => (i, "no region was proved for the isolated subsystem, and the design does not need one")),
    ];

    /// <summary>One sentence for each distinct remark, naming the subsystems that made it.</summary>
    private static string[] Grouped(NetworkModel model, IEnumerable<(int Subsystem, string Text)> remarks) =>
        Shorten(remarks.GroupBy(remark => remark.Text, remark => remark.Subsystem)
            .Select(group => Sentence($"{Names(model, group.Distinct())}: {group.Key}")));

    private static string[] Shorten(IEnumerable<string> sentences, string rest = "The result files list") => sentences.ToArray() switch
    {
        { Length: > MostNamed + 1 } all => [.. all[..MostNamed], $"{rest} {Count(all.Length - MostNamed, "other")}."],
        var all => all,
    };

    private static IEnumerable<Statement> Say(StatementKind kind, IEnumerable<string> texts) => texts.Select(text => new Statement(kind, text));

    private static string Names(NetworkModel model, IEnumerable<int> subsystems) => List(subsystems.Select(i => model.SubsystemNames[i]));

    private static int[] Where<T>(ImmutableArray<T> items, Func<T, bool> test) =>
        [.. Enumerable.Range(0, items.Length).Where(i => test(items[i]))];
}
