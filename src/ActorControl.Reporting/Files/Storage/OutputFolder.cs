using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>A folder that holds the files of one run at a time, beside whatever else the user keeps there.</summary>
internal static class OutputFolder
{
    private const string LockName = ".actor-control.lock";

    /// <summary>A lock can vanish just after it refused a run. Only so many such failures show another cause.</summary>
    private const int MaxFailuresWithoutLock = 20;

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LockPatience = TimeSpan.FromMinutes(2);

    /// <summary>Refuses a folder that could not take the results, so that no long run is wasted on it.</summary>
    /// <param name="folder">The folder, which is not created.</param>
    /// <param name="names">The files that the run will write.</param>
    /// <param name="cancellation">Stops the wait for another run's save.</param>
    public static void EnsureUsable(string folder, string[]? names = null, CancellationToken cancellation = default)
    {
        try
        {
            TryWriting(folder);
            if (FileNames.All.FirstOrDefault(name => Directory.Exists(Path.Combine(folder, name))) is { } obstacle)
            {
                throw new IOException($"{obstacle} is a folder");
            }

            // In the middle of another run's save, its files are not listed yet.
            if (names is not null && names.Any(name => File.Exists(Path.Combine(folder, name))))
            {
                using var turn = AwaitTurn(folder, cancellation);
                new FolderSwap(folder).RollBack();
                ForeignFiles.Refuse(names, folder);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = File.Exists(folder) ? "it is a file" : failure.Message;
            var refusal = $"Cannot write to the folder '{folder}': {Wording.Sentence(cause)} Choose another.";
            throw new InputException(refusal);
        }
    }

    /// <summary>
    /// Puts the files in place of the earlier run's. If that fails or is cancelled, the earlier files stay whole.
    /// </summary>
    public static void Replace(string folder, IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        using var turn = AwaitTurn(folder, cancellation);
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

    /// <summary>Rehearses under a name of its own, as another run may be creating the same folder.</summary>
    private static void TryWriting(string folder)
    {
        var path = Path.GetFullPath(folder);
        var existing = Path.TrimEndingDirectorySeparator(path);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        if (File.Exists(existing))
        {
            throw new IOException($"{existing} is a file");
        }

        var rehearsal = Directory.CreateDirectory(Path.Combine(existing, UniqueName()));
        try
        {
            Directory.CreateDirectory(Path.Combine(rehearsal.FullName, Path.GetRelativePath(existing, path)));
        }
        finally
        {
            rehearsal.Delete(recursive: true);
        }
    }

    /// <summary>Runs that save to one folder take turns. The system releases the lock of a process that dies.</summary>
    private static FileStream AwaitTurn(string folder, CancellationToken cancellation)
    {
        var (path, failuresWithoutLock) = (Path.Combine(folder, LockName), 0);
        for (var waited = TimeSpan.Zero; ; waited += LockPoll)
        {
            try
            {
                return new FileStream(
                    path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
            }
            catch (IOException held) when (waited >= LockPatience)
            {
                throw new IOException($"Another run is using the folder '{folder}'.", held);
            }
            catch (IOException) when (File.Exists(path) || ++failuresWithoutLock <= MaxFailuresWithoutLock)
            {
                cancellation.WaitHandle.WaitOne(LockPoll);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
