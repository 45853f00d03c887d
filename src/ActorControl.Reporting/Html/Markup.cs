using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ActorControl.Reporting.Html;

/// <summary>
/// HTML or SVG, made from an interpolated string. Only the literal parts and other <see cref="Markup"/> count as
/// markup: every string in a hole is escaped, so text from a model cannot become anything but text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (8 * formattedCount));

    public static Markup Empty => new(0, 0);

    /// <summary>Gives an interpolated string this type where the context does not.</summary>
    public static Markup Of(Markup markup) => markup;

    public static Markup Each<T>(IEnumerable<T> items, Func<T, Markup> render) => $"{items.Select(render)}";

    public static Markup If(bool condition, Markup markup) => condition ? markup : Empty;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Markup markup) => _text.Append(markup._text);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (var part in parts)
        {
            AppendFormatted(part);
        }
    }

    /// <summary>A coordinate, to a tenth of a pixel.</summary>
    public void AppendFormatted(double pixels) =>
        _text.Append(CultureInfo.InvariantCulture, $"{Math.Round(pixels, 1) + 0.0}");

    public void AppendFormatted(string text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            _text.Append(rune.Value switch
            {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&#39;",
                '\t' or '\n' or '\r' => " ",

                // XML forbids most of these, and the direction overrides would reorder the text around them.
                < 0x20 or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF => "\uFFFD",
                (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) => "\uFFFD",
                _ => rune.ToString(),
            });
        }
    }

    public override string ToString() => _text.ToString();
}
