using System.Globalization;
using System.Text.RegularExpressions;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>The first line of a RAW file.</summary>
/// <param name="Line">Its fields.</param>
/// <param name="BaseMva">SBASE.</param>
/// <param name="Frequency">BASFRQ, if it is given.</param>
/// <param name="HasVersion">Whether REV or the comment after it gives the version.</param>
internal sealed partial record RawHeader(Record Line, double BaseMva, double? Frequency, bool HasVersion)
{
    private const string Advice = "Only versions 32 and 33 are read: save the case as one of those.";

    /// <summary>Up to version 30, the two fields of a shunt make a bus record this long.</summary>
    private const int OldBusFields = 11;

    /// <summary>Reads the line, and passes the two lines of free text after it.</summary>
    public static RawHeader Read(RecordScanner scanner)
    {
        var line = scanner.NextLine() ?? throw scanner.End.Error("the file is empty.");
        if (line.Text(0, "0") != "0")
        {
            throw line.Error(0, line.Text(0) == "1"
                ? "IC = 1 marks changes to another case. Save the whole case."
                : "this is neither a PSS/E RAW file, which starts with 0, nor a MATPOWER case, which sets mpc.bus.");
        }

        var version = line.Whole(2, "REV", 0, int.MaxValue, 0) is > 0 and var given ? given : Remarked(line.At);
        if (version is not (null or 32 or 33))
        {
            throw line.Error(2, $"this is a RAW file of version {version}. {Advice}");
        }

        scanner.SkipLine();
        scanner.SkipLine();
        var frequency = line.Number(5, "BASFRQ", 0) == 0 ? (double?)null : line.Positive(5, "BASFRQ");
        return new(line, line.Positive(1, "SBASE", 100), frequency, version is not null);
    }

    /// <summary>Without a version, the columns of the bus records must show it.</summary>
    public void CheckLayout(Record bus)
    {
        if (!HasVersion && (!bus.IsQuoted(1) || bus.Count == OldBusFields))
        {
            throw bus.At.Error($"the first line gives no version, and this bus has an older one's columns. {Advice}");
        }
    }

    private static int? Remarked(Place line) => VersionInComment().Match(line.Source.Text, line.Offset) is
    { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@"\G[^/\r\n]*/\s?\s?PSS[^0-9\r\n]{1,8}([23][0-9])\b")]
    private static partial Regex VersionInComment();
}
