using System.Text.Json.Nodes;
using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Reporting.Tests;

/// <summary>A private copy of a true stored result, for a test to damage.</summary>
internal sealed class StoredRun : IDisposable
{
    private readonly Scratch _folder = new();

    public StoredRun(string original = "format-1")
    {
        foreach (var file in Directory.GetFiles($"stored/{original}"))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public ResultFolder Folder => new(_folder.Root) { Threads = 1 };

    public string this[string file] => _folder[file];

    public static NetworkModel Model(params string[] overrides) =>
        ModelReader.Load("stored/format-1/model.conf", overrides);

    /// <summary>The check of the files as they now are, against their own model with some changes.</summary>
    public Verification Verify(params string[] overrides) =>
        Folder.Verify(ModelReader.Load(this["model.conf"], overrides));

    public void AssertRejected(string cause, params string[] changesToModel)
    {
        var verification = Verify(changesToModel);

        Assert.False(verification.Holds);
        Assert.Contains(cause, string.Join('\n', verification.Failures));
    }

    public JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(this[file]))!;

    /// <summary>Replaces the value at a path such as <c>redesigns/0/time</c>. Null removes it.</summary>
    public void Set(string file, string path, string? json)
    {
        var (root, keys) = (Read(file), path.Split('/'));
        var parent = keys[..^1].Aggregate(
            root, (node, key) => node is JsonArray list ? list[int.Parse(key, null)]! : node[key]!).AsObject();
        parent.Remove(keys[^1]);
        if (json is not null)
        {
            parent[keys[^1]] = JsonNode.Parse(json);
        }

        File.WriteAllText(this[file], root.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();
}
