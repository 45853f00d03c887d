using ActorControl.Certificates;
using ActorControl.Protocol;

namespace ActorControl.Reporting;

/// <summary>Gives a result's public reasons and notes their sentences. An entry with none is not copied.</summary>
internal static class WordedResults
{
    public static RunResult Worded(this RunResult run) =>
        run with { Regions = run.Regions.Worded(), Design = run.Design.Worded() };

    private static NetworkRegions Worded(this NetworkRegions regions) => regions.Subsystems.Any(NeedsWords)
        ? regions with { Subsystems = ImmutableArray.CreateRange(regions.Subsystems, Worded) }
        : regions;

    private static NetworkDesign Worded(this NetworkDesign design) => design with
    {
        Failure = Worded(design.Failure),
        Subsystems = ImmutableArray.CreateRange(design.Subsystems, Worded),
        Redesigns = ImmutableArray.CreateRange(design.Redesigns, Worded),
    };

    private static Redesign Worded(Redesign redesign) => redesign with
    {
        Subsystems = redesign.Subsystems.ToImmutableSortedDictionary(entry => entry.Key, entry => Worded(entry.Value)),
    };

    private static Region Worded(Region region) => NeedsWords(region)
        ? region with { Failure = Worded(region.Failure), Remarks = Worded(region.Remarks) }
        : region;

    private static SubsystemDesign Worded(SubsystemDesign entry) => NeedsWords(entry.Failure, entry.Remarks)
        ? entry with { Failure = Worded(entry.Failure), Remarks = Worded(entry.Remarks) }
        : entry;

    private static Failure? Worded(Failure? failure) => Failure.FromText(Reasons.Of(failure));

    private static ImmutableArray<Note> Worded(ImmutableArray<Note> notes) =>
        ImmutableArray.CreateRange(notes, Note (note) => new Note.Worded(Reasons.Of(note)));

    private static bool NeedsWords(Region region) => NeedsWords(region.Failure, region.Remarks);

    private static bool NeedsWords(Failure? failure, ImmutableArray<Note> notes) =>
        failure is not (null or Failure.Worded) || notes.Any(note => note is not Note.Worded);
}
