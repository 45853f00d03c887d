namespace ActorControl.Reporting.Html;

/// <summary>A point in data or in pixels.</summary>
internal readonly record struct Point(double X, double Y);

/// <summary>
/// A finished drawing. It uses no style sheet and no ids, so it looks the same in the page and as a file.
/// </summary>
/// <param name="Name">Its file's name, without folder or extension.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Body">The SVG elements.</param>
internal sealed record Figure(string Name, string Title, double Width, double Height, Markup Body)
{
    /// <summary>
    /// A file name for one subsystem's or state's panel that is distinct and safe whatever the model calls it.
    /// </summary>
    public static string NameOf(string prefix, int index, string name)
    {
        var safe = string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(24));
        return FormattableString.Invariant($"{prefix}-{index + 1}-{safe}").TrimEnd('-');
    }

    public static Figure SideBySide(string name, string title, Figure left, Figure right) =>
        new(name, title, left.Width + right.Width, Math.Max(left.Height, right.Height),
            $"""{left.Body}<g transform="translate({left.Width})">{right.Body}</g>""");

    public Markup ToSvg() => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}"
         role="img" aria-label="{Title}"
         font-family="Helvetica, Arial, sans-serif" font-size="{Lettering.Size}" fill="{Palette.Ink}">
        <rect width="{Width}" height="{Height}" fill="#fff"/>
        {Body}</svg>

        """;
}
