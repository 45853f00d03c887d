using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Opens the stored files of a model, refusing any that is far larger than its results could be.</summary>
internal static class StoredFiles
{
    private const long BaseMebibytes = 64;
    private const long MostMebibytes = 2000;

    /// <summary>64 MiB, and 1 MiB more for each entry that a result could hold.</summary>
    public static long MaxBytes(NetworkModel model) =>
        Math.Min(MostMebibytes, BaseMebibytes + (model.Subsystems.Length * (1L + model.Disturbances.Length))) << 20;

    public static JsonFile? OpenIfPresent(NetworkModel model, string folder, string name) =>
        Path.Combine(folder, name) is var path && Path.Exists(path) ? JsonFile.Open(path, MaxBytes(model)) : null;
}
