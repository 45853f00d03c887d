using System.Globalization;
using System.Text;

namespace ActorControl.Models.Text;

/// <summary>Makes text from a file safe to show on a terminal.</summary>
internal static class Printable
{
    private const int LongestQuote = 60;

    /// <summary>The text with its control and invisible characters written as <c>\uXXXX</c>.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            var hidden = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            safe.Append(hidden ? $"\\u{rune.Value:X4}" : rune.ToString());
        }

        return safe.ToString();
    }

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length > LongestQuote ? $"'{Of(text[..LongestQuote])}...'" : $"'{Of(text)}'";

    /// <summary>A number to six digits.</summary>
    public static string Number(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>A count with its thousands apart.</summary>
    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);
}
