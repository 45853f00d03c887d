using System.Text;

namespace ActorControl.Reporting.Html;

/// <summary>Text in figures.</summary>
internal static class Lettering
{
    public const double Size = 12;

    /// <summary>
    /// A generous estimate of the text's width in pixels, for any script: the reader's fonts are not known.
    /// </summary>
    public static double Width(string text) => Size * text.EnumerateRunes().Sum(rune => rune.Value switch
    {
        >= 0x2E80 or '…' or 'M' or 'W' or 'm' or 'w' => 1,
        ' ' or '.' or ',' or ':' or 'i' or 'l' or 't' or 'f' or 'r' or 'j' => 0.32,
        _ when Rune.IsUpper(rune) => 0.74,
        < 0x80 => 0.56,
        _ => 0.64,
    });

    /// <summary>The text, shortened until it fits the width.</summary>
    public static string Fit(string text, double width) => Enumerable.Range(3, 78).Reverse()
        .Select(limit => Typography.Shorten(text, limit))
        .FirstOrDefault(cut => Width(cut) <= width, "…");

    public static Markup Text(double x, double y, Markup text, string anchor = "middle", string colour = Palette.Ink) =>
        $"""<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>""";

    public static Markup Title(double x, string title, double width) =>
        $"""<text x="{x}" y="17" font-size="13" font-weight="bold">{Fit(title, width / 1.15)}</text>""";

    /// <summary>Text that reads upwards.</summary>
    public static Markup Upright(double x, double y, string text, string anchor) =>
        $"""<text transform="translate({x} {y}) rotate(-90)" text-anchor="{anchor}">{text}</text>""";
}
