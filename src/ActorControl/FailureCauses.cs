using ActorControl.Certificates;
using ActorControl.Control.Structure;
using ActorControl.Protocol;

namespace ActorControl;

/// <summary>Where the equations themselves rule out a design, that replaces its symptoms as the reason.</summary>
internal static class FailureCauses
{
    public static RunResult Diagnosed(this RunResult run)
    {
        var (model, design) = (run.Model, run.Design);
        var failedAtStart = design is { IsCertified: false, Redesigns: [] }
            && (design.Failure is not null || design.Subsystems.Any(entry => entry.Failure is not null));
        if (!failedAtStart || ObstructionSearch.Find(model) is not { } cause)
        {
            return run;
        }

        var states = cause.States.Items.ToHashSet();
        SubsystemDesign Blamed(SubsystemDesign entry, int index) =>
            entry.Failure is not null && model.Subsystems[index].StateNames.Any(states.Contains)
                ? entry with { Failure = cause }
                : entry;
        ImmutableArray<SubsystemDesign> entries = [.. design.Subsystems.Select(Blamed)];
        var isGiven = entries.Any(entry => entry.Failure is Obstruction);
        return run with { Design = design with { Subsystems = entries, Failure = isGiven ? null : cause } };
    }
}
