using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

/// <summary>One invocation: where it talks, what stops it, and whether it still owes a folder its results.</summary>
internal sealed class Session(Terminal terminal, CancellationToken cancellation)
{
    private volatile string? _unsavedFolder;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Refuses an unusable folder before the work starts.</summary>
    public ResultFolder Reserve(string folder, string[] names, int threads)
    {
        _unsavedFolder = folder;
        OutputFolder.EnsureUsable(folder, names, cancellation);
        return new ResultFolder(folder) { Threads = threads };
    }

    public void MarkSaved() => _unsavedFolder = null;

    /// <summary>Closes a command's output with where its files are.</summary>
    public void ShowFiles(ResultFolder folder)
    {
        var names = Manifest.Read(folder.Path)
            .Where(name => name != Manifest.Name)
            .Select(name => name.Split('/') is [var top, _, ..] ? top + "/" : name);
        terminal.Say($"\nFiles in {folder.Path}: {string.Join(", ", names.Distinct())}");
    }

    /// <summary>After a failure, keeps what is in the folder from being taken for this run's results.</summary>
    public void WarnOfEarlierResults()
    {
        if (_unsavedFolder is { } folder && File.Exists(Path.Combine(folder, Manifest.Name)))
        {
            terminal.Tell($"This run saved nothing. The results in {folder} are those of an earlier run.");
        }
    }
}
