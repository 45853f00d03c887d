using ActorControl.Models;
using ActorControl.Reporting.Files;
using ActorControl.Tests;

namespace ActorControl.Reporting.Tests;

public sealed class SavingTests : IDisposable
{
    private static readonly OutputFile[] Earlier =
        Files("earlier", "result.json", "certificates.json", "closed-loop.csv", "figures/a.svg");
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

        Assert.Equal(
            ["certificates.json later", "lyapunov.json later", "notes.txt mine", "result.json later"],
            Contents(_folder));
    }

    [Fact]
    public void A_save_that_fails_or_is_cancelled_leaves_the_earlier_files()
    {
        using var stop = new CancellationTokenSource();

        Assert.Throws<IOException>(
            () => OutputFolder.Replace(_folder, [.. Later, new("full.csv", _ => throw new IOException())], default));
        Assert.Throws<OperationCanceledException>(
            () => OutputFolder.Replace(_folder, [new("first.csv", _ => stop.Cancel()), .. Later], stop.Token));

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
            var refusal = Assert.Throws<InputException>(() => new ResultFolder(killed).Verify(StoredRun.Model()));
            Assert.Contains("killed while", refusal.Message);
            new FolderSwap(killed).RollBack();
            Assert.Equal(_before, Contents(killed));
        });
    }

    [Fact]
    public void A_list_of_files_cannot_make_a_save_remove_anything_outside_the_folder()
    {
        var outside = _scratch.Write("outside.txt", "mine");
        File.WriteAllText(Path.Combine(_folder, Manifest.Name), """{ "format": 1, "files": ["../outside.txt"] }""");

        OutputFolder.Replace(_folder, Files("later", "lyapunov.json"), default);

        Assert.True(File.Exists(outside));
    }

    [Theory]
    [InlineData("inputs.csv")]
    [InlineData("report.html")]
    [InlineData("lyapunov.json")]
    public void A_users_file_is_never_replaced_and_is_named_before_the_work(string name)
    {
        File.WriteAllText(Path.Combine(_folder, name), "mine");
        var before = Contents(_folder);

        var names = ResultFiles.SimulationNames;
        var early = Assert.Throws<InputException>(() => OutputFolder.EnsureUsable(_folder, names));
        var late = Assert.Throws<InputException>(() => OutputFolder.Replace(_folder, Files("later", name), default));

        Assert.Contains(name, early.Message);
        Assert.Contains(name, late.Message);
        Assert.Equal(before, Contents(_folder));
    }

    [Fact]
    public void A_result_that_was_copied_without_its_list_may_be_replaced()
    {
        using var copied = new StoredRun();

        OutputFolder.Replace(copied.Folder.Path, Later, default);

        Assert.Equal("later", File.ReadAllText(copied["result.json"]));
    }

    [Fact]
    public void Runs_that_race_into_a_new_folder_all_succeed_and_leave_one_whole_result()
    {
        for (var round = 0; round < 10; round++)
        {
            var folder = _scratch[$"race {round}/new"];
            Parallel.For(0, 3, run =>
            {
                OutputFolder.EnsureUsable(folder, ResultFiles.DesignNames);
                OutputFolder.Replace(folder, Files($"{run}", ResultFiles.DesignNames), default);
            });

            var writers = Contents(folder).Select(entry => entry[^1]).ToArray();
            Assert.Equal([writers[0], writers[0], writers[0]], writers);
        }
    }

    public void Dispose() => _scratch.Dispose();

    private static OutputFile[] Files(string text, params string[] names) =>
        [.. names.Select(name => OutputFile.OfText(name, text))];

    private static string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetRelativePath(folder, file)} {File.ReadAllText(file)}")
            .Where(entry => !entry.StartsWith(Manifest.Name, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];
}
