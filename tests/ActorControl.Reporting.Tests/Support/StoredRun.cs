using System.Text.Json.Nodes;
using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Reporting.Tests;

/// <summary>A private copy of a true result, stored in format 1, for a test to damage.</summary>
internal sealed class StoredRun : IDisposable
{
    public const string Original = "stored/format-1";

    private readonly Scratch _folder = new();

    public StoredRun()
    {
        foreach (var file in Directory.GetFiles(Original))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public ResultFolder Folder => new(_folder.Root) { Threads = 1 };

    public string this[string file] => _folder[file];

    public static NetworkModel Model(params string[] overrides) => ModelReader.Load($"{Original}/model.conf", overrides);

    public JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(this[file]))!;

    /// <summary>Replaces the value at a path such as <c>redesigns/0/time</c>. Null removes it.</summary>
    public void Set(string file, string path, string? json)
    {
        var (root, keys) = (Read(file), path.Split('/'));
        var parent = keys[..^1].Aggregate(root, (node, key) => node is JsonArray list ? list[int.Parse(key, null)]! : node[key]!).AsObject();
        parent.Remove(keys[^1]);
        if (json is not null)
        {
            parent[keys[^1]] = JsonNode.Parse(json);
        }

        File.WriteAllText(this[file], root.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();
}
