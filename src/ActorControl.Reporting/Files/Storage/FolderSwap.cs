using ActorControl.Certificates.Files;

namespace ActorControl.Reporting.Files;

/// <summary>
/// Replaces one set of files in a folder by another, or not at all. The new files are written aside, the old ones move
/// out, and the new ones move in. The files that make claims leave first and arrive last, so even a process killed
/// between two renames never leaves a claim beside another run's files, and <see cref="RollBack"/> can finish from what
/// is on disk.
/// </summary>
/// <param name="folder">The folder, which the caller has locked.</param>
/// <param name="beforeEachMove">Lets tests interrupt the swap.</param>
internal sealed class FolderSwap(string folder, Action? beforeEachMove = null)
{
    private readonly string _work = Path.Combine(folder, FileNames.Saving);

    /// <summary>Whether a swap has started to move files and has not finished.</summary>
    public bool IsUnfinished => Directory.Exists(Old);

    private string New => Path.Combine(_work, "new");

    private string Old => Path.Combine(folder, FileNames.Displaced);

    /// <summary>
    /// Holds a copy of the new manifest. Once it exists, any file that it lists in the folder is a new one.
    /// </summary>
    private string Arriving => Path.Combine(_work, "arriving");

    private string Planned => Path.Combine(_work, "planned");

    public void Replace(IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        RollBack();
        try
        {
            var manifest = Manifest.Of(files.Select(file => file.Name));
            manifest.WriteUnder(Planned, cancellation);
            foreach (var file in files.Append(manifest))
            {
                file.WriteUnder(New, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            ForeignFiles.Refuse(files.Select(file => file.Name), folder);
            Swap([manifest.Name, .. files.Select(file => file.Name)]);
        }
        finally
        {
            RollBack();
        }
    }

    /// <summary>Undoes an unfinished swap, and clears away what any swap left behind.</summary>
    public void RollBack()
    {
        if (IsUnfinished)
        {
            if (Directory.Exists(Arriving))
            {
                Move(ClaimsFirst(Manifest.Read(Arriving)), folder, New, hook: null);
                Directory.Move(Arriving, Planned);
            }

            var paths = Directory.GetFiles(Old, "*", SearchOption.AllDirectories);
            var old = paths.Select(path => Path.GetRelativePath(Old, path));
            Move(ClaimsFirst(old).Reverse(), Old, folder, hook: null);
        }

        if (Directory.Exists(_work))
        {
            Directory.Delete(_work, recursive: true);
        }
    }

    private void Swap(ImmutableArray<string> names)
    {
        var earlier = Manifest.Read(folder);
        Directory.CreateDirectory(Old);
        Move(ClaimsFirst(earlier.Union(names)), folder, Old, beforeEachMove);
        Directory.Move(Planned, Arriving);
        Move(ClaimsFirst(names).Reverse(), New, folder, beforeEachMove);
        Directory.Move(Old, Path.Combine(_work, "replaced"));

        var subfolders = earlier.Select(Path.GetDirectoryName).Distinct();
        foreach (var subfolder in subfolders.Where(name => !string.IsNullOrEmpty(name)))
        {
            OutputFolder.RemoveIfEmpty(Path.Combine(folder, subfolder!));
        }
    }

    private static IEnumerable<string> ClaimsFirst(IEnumerable<string> names) =>
        names.OrderBy(name => name switch { FileNames.Result => 0, FileNames.Lyapunov => 1, _ => 2 });

    private static void Move(IEnumerable<string> names, string from, string to, Action? hook)
    {
        foreach (var name in names.Where(name => File.Exists(Path.Combine(from, name))))
        {
            hook?.Invoke();
            var target = Path.Combine(to, name);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(Path.Combine(from, name), target, overwrite: true);
        }
    }
}
