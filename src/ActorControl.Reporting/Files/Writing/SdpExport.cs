using System.Globalization;
using System.Text.RegularExpressions;
using ActorControl.Certificates;
using ActorControl.Control;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Each subsystem's control problem at time 0, as an SDPA sparse file.</summary>
internal static partial class SdpExport
{
    private const int LongestStem = 60;

    public static IEnumerable<OutputFile> Files(NetworkModel model, NetworkDesign design) => model.Subsystems.Zip(
        FileNamesOf(model.SubsystemNames),
        (subsystem, name) => new OutputFile(name, stream =>
        {
            using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            ProblemExport.Write(subsystem, design, model.Design.Under(design.Policy), text);
        }));

    /// <summary>
    /// A name that is safe and distinct on every file system stays as it is. Any other is reduced to safe characters,
    /// and gets its subsystem's number after a <c>~</c>, which no safe name holds.
    /// </summary>
    public static IEnumerable<string> FileNamesOf(IEnumerable<string> subsystems)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, name) in subsystems.Index())
        {
            var stem = Unsafe().Replace(name[..Math.Min(name.Length, LongestStem)], "_");
            yield return stem == name && !Reserved().IsMatch(stem) && taken.Add(stem)
                ? $"{stem}.dat-s"
                : string.Create(CultureInfo.InvariantCulture, $"{stem}~{index + 1}.dat-s");
        }
    }

    [GeneratedRegex(@"^-|[^\p{L}\p{Nd}_-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(|con|prn|aux|nul|com\d|lpt\d)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Reserved();
}
