using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Reporting.Files;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Writes a verified controller into a folder. The files belong to no run's set, so one folder can hold a result and
/// every language.
/// </summary>
internal static class ControllerFiles
{
    /// <returns>The paths of the files.</returns>
    public static ImmutableArray<string> Write(
        Verification verification, ControllerLanguage language, string folder, CancellationToken cancellation)
    {
        var controller = Verified(verification);
        var files = language switch
        {
            ControllerLanguage.C => CSource.Of(controller),
            ControllerLanguage.Python => PythonSource.Of(controller),
            ControllerLanguage.Matlab => MatlabSource.Of(controller),
            _ => throw new ArgumentOutOfRangeException(nameof(language)),
        };
        OutputFolder.EnsureUsable(folder, cancellation: cancellation);
        RefuseToReplace(files, folder);

        // Past this point the files are written together.
        cancellation.ThrowIfCancellationRequested();
        foreach (var file in files)
        {
            OutputFolder.Put(folder, OutputFile.OfText(file.Name, file.Text), CancellationToken.None);
        }

        return [.. files.Select(file => Path.Combine(folder, file.Name))];
    }

    /// <summary>The verdict of the verification, and what an export leaves out of the result.</summary>
    public static PlainVerdict VerdictOf(Verification verification)
    {
        var verdict = Verdicts.Of(verification);
        var leftOut = verification is { Holds: true, Design: { } design } ? ControllerWording.LeftOut(design) : [];
        var statements = verdict.Statements.Concat(Statements.Say(StatementKind.Warning, leftOut));
        return verdict with { Statements = [.. statements.OrderBy(statement => statement.Kind)] };
    }

    private static Controller Verified(Verification verification) => verification switch
    {
        { Holds: false } => throw new InputException(
            $"Only a result that passes the check can be exported. {verification.Failures[0]}"),
        { Design: null } => throw new InputException(
            $"There is no controller to export: the folder has regions, but no {FileNames.Result}. "
            + "Make one with 'design' or 'run'."),
        _ => new Controller(verification),
    };

    private static void RefuseToReplace(SourceFile[] files, string folder)
    {
        bool IsUsers(string name) =>
            Path.Combine(folder, name) is var path && Path.Exists(path) && !SourceFile.IsUntouchedExport(path);

        if (files.Select(file => file.Name).Where(IsUsers).ToArray() is [_, ..] foreign)
        {
            throw new InputException(
                $"Cannot export to the folder '{folder}': that would replace {Wording.List(foreign)}, which no export "
                + "wrote, or which changed since. Move what you want to keep, or choose another folder.");
        }
    }
}
