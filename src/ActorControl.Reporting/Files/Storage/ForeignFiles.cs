using System.Text;
using System.Text.RegularExpressions;
using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Finds the user's own files where a save would put others. The caller has locked the folder.</summary>
internal static partial class ForeignFiles
{
    private const int OpeningBytes = 64;

    /// <exception cref="InputException">One of the names is taken by a file that no earlier run wrote.</exception>
    public static void Refuse(IEnumerable<string> names, string folder)
    {
        var unlisted = names.Except(Manifest.Read(folder)).Where(name => File.Exists(Path.Combine(folder, name)));
        if (unlisted.Where(name => !IsCopiedResult(folder, name)).ToArray() is [_, ..] foreign)
        {
            throw new InputException(
                $"Cannot write to the folder '{folder}': that would replace {Wording.List(foreign)}, "
                + "which no earlier run wrote there. Move what you want to keep, or choose another folder.");
        }
    }

    /// <summary>Results are often copied without their hidden list. Those in JSON show who wrote them.</summary>
    private static bool IsCopiedResult(string folder, string name)
    {
        var file = new FileInfo(Path.Combine(folder, name));
        if (name is not (FileNames.Result or FileNames.Lyapunov or FileNames.Certificates) || file.Length == 0)
        {
            return false;
        }

        using var stream = file.OpenRead();
        var opening = new byte[OpeningBytes];
        return OurOpening().IsMatch(Encoding.UTF8.GetString(opening, 0, stream.Read(opening)));
    }

    [GeneratedRegex("""^\{\s*"format": \d+,\s*("status": "(not-)?certified"|"regions": \{)""")]
    private static partial Regex OurOpening();
}
