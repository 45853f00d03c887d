namespace ActorControl.Reporting.Html;

/// <summary>The figures' colours. Most are from Okabe and Ito's and Paul Tol's sets for colour-blind readers.</summary>
internal static class Palette
{
    public const string Ink = "#1c2430";
    public const string Muted = "#5b6673";
    public const string Rule = "#9aa4b0";
    public const string Grid = "#e7eaee";
    public const string Shade = "#dfe3e8";
    public const string Blue = "#0072b2";
    public const string PaleBlue = "#bcdcf0";
    public const string Orange = "#d55e00";
    public const string Red = "#b3261e";

    private static readonly string[] Colours =
    [
        Blue, Orange, "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
        "#332288", "#882255", "#999933", "#44aa99", "#8c613c", "#555555",
    ];

    private static readonly string?[] Dashes = [null, "5 2.5", "1.5 2.5", "7 2.5 1.5 2.5"];

    public static string Colour(int index) => Colours[index % Colours.Length];

    public static string? Dash(int index) => Dashes[index % Dashes.Length];
}

/// <summary>How a line is drawn.</summary>
internal sealed record Pen(string Colour, double Width = 1.4, string? Dash = null)
{
    public static Pen None { get; } = new("none");

    public Markup Draw(Markup path, string fill = "none")
    {
        var dash = Markup.If(Dash is not null, $" stroke-dasharray=\"{Dash ?? ""}\"");
        Markup stroke = $"stroke=\"{Colour}\" stroke-width=\"{Width}\" stroke-linejoin=\"round\"{dash}";
        return $"""<path d="{path}" fill="{fill}" fill-rule="evenodd" {stroke}/>""";
    }
}
