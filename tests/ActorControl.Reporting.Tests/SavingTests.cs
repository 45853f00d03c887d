using ActorControl.Models;
using ActorControl.Reporting.Files;
using ActorControl.Tests;

namespace ActorControl.Reporting.Tests;

public sealed class SavingTests : IDisposable
{
    private static readonly OutputFile[] Earlier = Files("earlier", "result.json", "certificates.json", "closed-loop.csv", "figures/a.svg");
    private static readonly OutputFile[] Later = Files("later", "result.json", "certificates.json", "lyapunov.json");

    private readonly Scratch _scratch = new();
    private readonly string _folder;
    private readonly string[] _before;

    public SavingTests()
    {
        _folder = _scratch["out"];
        OutputFolder.Replace(_folder, Earlier, default);
        File.WriteAllText(Path.Combine(_folder, "notes.txt"), "mine");
        _before = Contents(_folder);
    }

    [Fact]
    public void A_save_replaces_all_of_the_earlier_run_and_none_of_the_users_files()
    {
        OutputFolder.Replace(_folder, Later, default);

        Assert.Equal(["certificates.json later", "lyapunov.json later", "notes.txt mine", "result.json later"], Contents(_folder));
    }

    [Fact]
    public void A_save_that_fails_or_is_cancelled_leaves_the_earlier_files()
    {
        using var stop = new CancellationTokenSource();

        Assert.Throws<IOException>(() => OutputFolder.Replace(_folder, [.. Later, new("full.csv", _ => throw new IOException())], default));
        Assert.Throws<OperationCanceledException>(() => OutputFolder.Replace(_folder, [new("first.csv", _ => stop.Cancel()), .. Later], stop.Token));

        Assert.Equal(_before, Contents(_folder));
    }

    [Fact]
    public void A_process_killed_between_any_two_moves_leaves_no_mixed_result_and_the_earlier_one_is_restored()
    {
        var snapshots = new List<string>();
        void Snapshot()
        {
            snapshots.Add(_scratch[$"killed {snapshots.Count}"]);
            foreach (var file in Directory.GetFiles(_folder, "*", SearchOption.AllDirectories))
            {
                var copy = new FileInfo(Path.Combine(snapshots[^1], Path.GetRelativePath(_folder, file)));
                copy.Directory!.Create();
                File.Copy(file, copy.FullName);
            }
        }

        new FolderSwap(_folder, Snapshot).Replace(Later, default);

        Assert.Equal(9, snapshots.Count);
        Assert.All(snapshots.Skip(1), killed =>
        {
            Assert.False(File.Exists(Path.Combine(killed, "result.json")));
            Assert.Contains("killed while", Assert.Throws<InputException>(() => new ResultFolder(killed).Verify(StoredRun.Model())).Message);
            new FolderSwap(killed).RollBack();
            Assert.Equal(_before, Contents(killed));
        });
    }

    [Fact]
    public void A_list_of_files_cannot_make_a_save_remove_anything_outside_the_folder()
    {
        var outside = _scratch.Write("outside.txt", "mine");
        File.WriteAllText(Path.Combine(_folder, Manifest.Name), """{ "format": 1, "files": ["../outside.txt"] }""");

        OutputFolder.Replace(_folder, Later, default);

        Assert.True(File.Exists(outside));
    }

    public void Dispose() => _scratch.Dispose();

    private static OutputFile[] Files(string text, params string[] names) => [.. names.Select(name => OutputFile.OfText(name, text))];

    private static string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetRelativePath(folder, file)} {File.ReadAllText(file)}")
            .Where(entry => !entry.StartsWith(Manifest.Name, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];
}
