using ActorControl.Certificates;
using ActorControl.Models;
using static ActorControl.Reporting.ClaimWording;
using static ActorControl.Reporting.Statements;

namespace ActorControl.Reporting;

/// <summary>The verdict on the regions of the isolated subsystems.</summary>
internal static class RegionVerdict
{
    public static PlainVerdict Of(NetworkModel model, NetworkRegions regions)
    {
        var failed = Where(regions.Subsystems, region => region.Failure is not null);
        var global = Where(regions.Subsystems, region => region is { Failure: null, IsGlobal: true });
        var proved = Where(regions.Subsystems, region => region is { Failure: null, IsGlobal: false });
        var headline = failed.Length == 0
            ? "Certified: every subsystem, taken alone, has a proven region of attraction."
            : $"Not certified: no region of attraction was proved for {Names(model, failed)}.";
        var anyProved = failed.Length < regions.Subsystems.Length;
        var rounding = anyProved ? Rounding(model, regions.Equilibrium, regions.Floor, regions.DropsResiduals) : [];
        var reasons = failed.Select(i => (i, Reasons.Of(regions.Subsystems[i].Failure!)));
        return new PlainVerdict(failed.Length == 0, headline,
        [
            .. Say(StatementKind.Failure, Grouped(model, reasons)),
            .. Say(StatementKind.Proved, proved.Length == 0 ? [] :
                [$"For {Names(model, proved)}, every start with V <= 1 returns to the equilibrium."]),
            .. Say(StatementKind.Proved, global.Length == 0 ? [] :
                [$"For {Names(model, global)}, every start at all returns to the equilibrium."]),
            .. Say(StatementKind.Assumption, !anyProved ? [] :
                ["Each subsystem is isolated: it has no control, and all other states stay at the equilibrium."]),
            .. Say(StatementKind.Assumption, rounding),
            .. Say(StatementKind.Note, failed.Length == 0 ? [] :
                [NotADisproof + " A control design can still use the functions that were written."]),
            .. Say(StatementKind.Note, Grouped(model, RegionNotes(regions))),
            .. Say(StatementKind.Note, Origin(model)),
        ]);
    }
}
