using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>
/// The list of the files that one run wrote. Only a listed file is ever removed, so the user's own files are safe.
/// </summary>
internal static class Manifest
{
    public const string Name = ".actor-control.json";

    private const long MaxBytes = 64 << 20;

    public static OutputFile Of(IEnumerable<string> names) => new(Name, stream =>
        JsonOutput.Write(stream, Formats.First, json => json.WriteArray("files", names, json.WriteStringValue)));

    /// <summary>The listed files and the list itself. A missing or damaged list names nothing else.</summary>
    public static ImmutableArray<string> Read(string folder)
    {
        try
        {
            var path = Path.Combine(folder, Name);
            using var file = File.Exists(path) ? JsonFile.Open(path, MaxBytes) : null;
            return [Name, .. file?.Root["files"].Items().Select(name => name.Text()).Where(StaysInside) ?? []];
        }
        catch (InputException)
        {
            return [Name];
        }
    }

    private static bool StaysInside(string name) =>
        !Path.IsPathRooted(name) && !name.Contains('\0')
            && name.Split('/', '\\').All(part => part is not ("" or "." or ".."));
}
