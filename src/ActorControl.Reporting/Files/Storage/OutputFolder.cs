using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>A folder that holds the files of one run at a time, beside whatever else the user keeps there.</summary>
internal static class OutputFolder
{
    private const string LockName = ".actor-control.lock";

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LockPatience = TimeSpan.FromMinutes(2);

    /// <summary>Refuses a folder that could not take the results, so that no long run is wasted on it.</summary>
    public static void EnsureUsable(string folder)
    {
        try
        {
            var existed = Directory.Exists(folder);
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, UniqueName()), 1, FileOptions.DeleteOnClose).Dispose();
            if (FileNames.All.FirstOrDefault(name => Directory.Exists(Path.Combine(folder, name))) is { } obstacle)
            {
                throw new IOException($"{obstacle} is a folder");
            }

            if (!existed)
            {
                RemoveIfEmpty(folder);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = File.Exists(folder) ? "it is a file" : failure.Message;
            throw new InputException($"Cannot write to the folder '{folder}': {Wording.Sentence(cause)} Choose another.");
        }
    }

    /// <summary>Puts the files in place of the earlier run's. If that fails or is cancelled, the earlier files stay whole.</summary>
    public static void Replace(string folder, IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        using var turn = AwaitTurn(Path.Combine(folder, LockName), cancellation);
        new FolderSwap(folder).Replace(files, cancellation);
    }

    /// <summary>Writes one file that belongs to no set. It appears whole or not at all.</summary>
    public static void Put(string folder, OutputFile file, CancellationToken cancellation)
    {
        var draft = file with { Name = UniqueName() };
        try
        {
            draft.WriteUnder(folder, cancellation);
            File.Move(Path.Combine(folder, draft.Name), Path.Combine(folder, file.Name), overwrite: true);
        }
        finally
        {
            File.Delete(Path.Combine(folder, draft.Name));
        }
    }

    public static void RemoveIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    private static string UniqueName() => $".actor-control.{Guid.NewGuid():N}";

    /// <summary>Runs that save to one folder take turns. The system releases the lock of a process that dies.</summary>
    private static FileStream AwaitTurn(string path, CancellationToken cancellation)
    {
        for (var waited = TimeSpan.Zero; ; waited += LockPoll)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (waited == TimeSpan.Zero || (waited < LockPatience && File.Exists(path)))
            {
                cancellation.WaitHandle.WaitOne(LockPoll);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
