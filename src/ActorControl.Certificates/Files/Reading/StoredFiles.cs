using ActorControl.Models;

namespace ActorControl.Certificates.Files;

/// <summary>Opens the stored files of a model, refusing any that is far larger than its results could be.</summary>
internal static class StoredFiles
{
    private const long BaseMebibytes = 64;

    /// <summary>An entry's proofs take a few kilobytes. This much holds a Gram matrix with 600 rows.</summary>
    private const long MebibytesPerEntry = 4;

    public static long MaxBytes(NetworkModel model)
    {
        var entries = model.Subsystems.Length * (1L + model.Disturbances.Length);
        var mebibytes = BaseMebibytes + (entries * MebibytesPerEntry);
        return model.SizeLimits == SizeLimits.Lifted ? long.MaxValue : mebibytes << 20;
    }

    public static JsonFile? OpenIfPresent(NetworkModel model, string folder, string name) =>
        Path.Combine(folder, name) is var path && Path.Exists(path) ? JsonFile.Open(path, MaxBytes(model)) : null;
}
