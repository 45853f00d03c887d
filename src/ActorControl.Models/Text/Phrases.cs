using System.Globalization;
using static System.FormattableString;

namespace ActorControl.Models.Text;

/// <summary>Numbers and lists as a sentence wants them.</summary>
internal static class Phrases
{
    /// <summary>How many items a sentence names before it only counts the rest.</summary>
    public const int MostNamed = 8;

    /// <summary>The number to four significant digits.</summary>
    public static string Number(double value)
    {
        var format = Math.Abs(value) is >= 1e4 and < 1e6 ? "F0" : "G4";
        return (value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');
    }

    /// <summary>"1 subsystem" or "1,000 subsystems".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"a, b and c", or "a, b, … and 92 more".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "none",
        [var only] => only,
        { Length: > MostNamed } all =>
            Invariant($"{string.Join(", ", all[..(MostNamed - 1)])} and {all.Length - MostNamed + 1:N0} more"),
        [.. var first, var last] => $"{string.Join(", ", first)} and {last}",
    };

    /// <summary>The text with one full stop at its end.</summary>
    public static string Sentence(string text) => text.TrimEnd().TrimEnd('.') + ".";
}
