using System.Diagnostics.CodeAnalysis;
using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Protocol;
using static System.FormattableString;

namespace ActorControl.Reporting;

/// <summary>Puts failures and notes into words.</summary>
internal static class Reasons
{
    private const int NamesShown = 5;

    [return: NotNullIfNotNull(nameof(failure))]
    public static string? Of(Failure? failure) => failure switch
    {
        null => null,
        Failure.Worded worded => worded.Text,
        RegionFailure region => RegionReasons.Of(region),
        DesignFailure design => DesignReasons.Of(design),
        RegionRefuted => "The exact check refuted the region",
        DesignRefuted refuted => $"The exact check refuted its design: {refuted.Claim}",
        NetworkFailure { RedesignTime: { } time } network =>
            Invariant($"The redesign at t = {time} failed, and the old laws ran on. {Cause(network)}"),
        NetworkFailure network => Cause(network),
        _ => throw Unworded(failure),
    };

    public static string Of(Note note) => note switch
    {
        Note.Worded worded => worded.Text,
        RegionNote region => RegionReasons.Of(region),
        DesignNote design => DesignReasons.Of(design),
        _ => throw Unworded(note),
    };

    public static ImmutableArray<string> Of(ImmutableArray<Note> notes) => ImmutableArray.CreateRange(notes, Of);

    public static ArgumentException Unworded(object value) => new($"There are no words for {value}.", nameof(value));

    private static string Cause(NetworkFailure failure) => failure switch
    {
        NetworkFailure.Infeasible infeasible => $"No design was found for {FirstFew(infeasible.Subsystems.Items)}.",
        NetworkFailure.NotHurwitz =>
            "The comparison matrix was not proved Hurwitz at the rate design.min-decay-rate, so no law was released. "
            + "Try a lower rate.",
        NetworkFailure.NoJointDesign joint => JointReasons.Of(joint),
        NetworkFailure.OnlyShare only =>
            $"The policy hurwitz certifies {Wording.Percent(only.Share)} of the disturbance.",
        NetworkFailure.Refuted refuted => $"The exact check refuted the design: {refuted.Claim}",
        _ => throw Unworded(failure),
    };

    private static string FirstFew(ImmutableArray<string> names)
    {
        var others = names.Length > NamesShown ? $" and {names.Length - NamesShown} more" : "";
        return string.Join(", ", names.Take(NamesShown)) + others;
    }
}
