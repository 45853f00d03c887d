using System.Globalization;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Reporting;

/// <summary>Numbers and lists as a sentence or a table wants them.</summary>
internal static class Wording
{
    /// <summary>How many items a sentence names before it only counts the rest.</summary>
    public const int MostNamed = Phrases.MostNamed;

    private const int Digits = 4;

    /// <summary>The number to four significant digits.</summary>
    public static string Number(double value) => Phrases.Number(value);

    /// <summary>
    /// A proved lower bound to four significant digits, rounded down so that what is printed is proved too.
    /// </summary>
    public static string AtLeast(double value) => Number(Rounded(value, Digits, direction: -1));

    /// <inheritdoc cref="Phrases.Count"/>
    /// <summary>Rounded up, for an upper bound.</summary>
    public static string AtMost(double value) => Number(Rounded(value, Digits, direction: 1));

    public static string Percent(double share) => $"{Number(100 * share)}%";

    public static string Count(long count, string noun) => Phrases.Count(count, noun);

    /// <inheritdoc cref="Phrases.List"/>
    public static string List(IEnumerable<string> items) => Phrases.List(items);

    /// <summary>A named input's name, or u(x) for the input that is added to the rate of x.</summary>
    public static string Label(Input input) => input.IsNamed ? input.Name : $"u({input.Name})";

    /// <summary>"0 to 10", "at least 0" or "at most 10"; null for no limit.</summary>
    public static string? Between(Limits limits) => (limits.Low?.ToDouble(), limits.High?.ToDouble()) switch
    {
        ({ } low, { } high) => Between(low, high, outwards: 0),
        ({ } low, null) => $"at least {Number(low)}",
        (null, { } high) => $"at most {Number(high)}",
        _ => null,
    };

    /// <summary>
    /// "349.2 to 350.8", rounded outwards, with as many digits as it takes to show three of the difference.
    /// </summary>
    public static string Between(double low, double high) => Between(low, high, outwards: 1);

    /// <summary>A state as a law or a function uses it: marked Δ where its deviation is not the state itself.</summary>
    public static string Deviation(NetworkModel model, int state) =>
        model.IsPlain || model.Equilibrium[state] == 0 ? model.StateNames[state] : $"Δ{model.StateNames[state]}";

    /// <summary>The text with one full stop at its end.</summary>
    public static string Sentence(string text) => Phrases.Sentence(text);

    private static string Between(double low, double high, int outwards)
    {
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var extra = low < high ? (int)Math.Max(0, Math.Log10(size / (high - low))) : 0;
        var digits = Math.Min(17, Digits + extra);
        string End(double value) =>
            extra == 0 ? Number(value) : value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');
        return $"{End(Rounded(low, digits, -outwards))} to {End(Rounded(high, digits, outwards))}";
    }

    /// <summary>
    /// The value to so many digits: the nearest for a direction of 0, and else the next in that direction.
    /// </summary>
    private static double Rounded(double value, int digits, int direction)
    {
        double Nearest(double number) =>
            double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        var nearest = Nearest(value);
        return (nearest - value) * direction < 0 ? Nearest(nearest + (direction * lastDigit)) : nearest;
    }
}
