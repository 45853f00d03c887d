using System.Globalization;

namespace ActorControl.Reporting.Html;

/// <summary>A labelled mark on an axis, with the label's width in pixels.</summary>
internal sealed record Tick(double Value, Markup Label, double Width)
{
    public static Tick Of(double value, string label) => new(value, $"{label}", Lettering.Width(label));
}

/// <summary>A range of values with its label and its ticks.</summary>
internal sealed record Axis(
    string Label, double Min, double Max, ImmutableArray<Tick> Ticks, bool IsLogarithmic = false)
{
    // A narrower range is only rounding, and is drawn as one value.
    private const double RoundingShare = 1e-13, NarrowestSpan = 1e-300;

    // Beyond these, padding a range would underflow or overflow.
    private const double Tiny = 1e-290, Huge = 1e290;

    // Keeps a tick at the very end of a range from being rounded away.
    private const double TickSlack = 1e-9;

    private const int MostTicks = 7;

    private static readonly int[] RoundSteps = [1, 2, 5, 10, 20, 50];

    /// <summary>Exactly the range, or a range around it if it is a single value.</summary>
    public static Axis Linear(string label, double min, double max, bool wholeNumbers = false)
    {
        if (!(max - min > RoundingShare * Math.Abs(max) + NarrowestSpan))
        {
            (min, max) = Math.Abs(max) > Tiny ? (min - (Math.Abs(min) / 2), max + (Math.Abs(max) / 2)) : (-1, 1);
        }

        var decade = Math.Pow(10, Math.Floor(Math.Log10((max - min) / MostTicks)));
        var ticks = RoundSteps
            .Select(multiple => Multiples(wholeNumbers ? Math.Max(1, multiple * decade) : multiple * decade, min, max))
            .First(each => each.Length <= 2 || (each.Length <= MostTicks && each.Sum(tick => tick.Width + 8) < 260));
        return new Axis(label, min, max, ticks);
    }

    /// <summary>A range that holds every finite value, with a margin except at zero.</summary>
    public static Axis Around(string label, IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToArray();
        var (min, max) = (finite.Min(), finite.Max());
        var margin = (max / 20) - (min / 20);
        return min == 0 && max == 0 ? Linear(label, 0, 1) : Linear(label, min == 0 ? 0 : min - margin, max + margin);
    }

    /// <summary>
    /// A logarithmic range for the positive values, which reaches no lower than <paramref name="floor"/>.
    /// </summary>
    public static Axis Logarithmic(string label, IEnumerable<double> values, double floor = 0)
    {
        var positive = values.Where(value => value is > Tiny and < Huge).DefaultIfEmpty(1).ToArray();
        var high = Math.Log10(positive.Max()) + 0.25;
        var low = Math.Floor(Math.Min(Math.Log10(Math.Max(floor, positive.Min())), Math.Floor(high) - 1));
        var stride = (int)Math.Ceiling((high - low) / (MostTicks - 1));
        var powers = Enumerable.Range((int)low, (int)(high - low) + 1).Where(power => power % stride == 0);
        var (bottom, top) = (Math.Pow(10, low), Math.Pow(10, high));
        return new Axis(label, bottom, top, [.. powers.Select(PowerOfTen)], IsLogarithmic: true);
    }

    /// <summary>The names at 0, 1, 2 and so on, from the top down.</summary>
    public static Axis Rows(IReadOnlyList<string> names) =>
        new("", names.Count - 0.4, -0.6, [.. names.Select((name, row) => Tick.Of(row, Lettering.Fit(name, 110)))]);

    /// <summary>
    /// Where the value lies: 0 at the start, 1 at the end, and never more than a few lengths outside.
    /// </summary>
    public double Position(double value)
    {
        var share = IsLogarithmic
            ? (Math.Log(Math.Max(value, 0)) - Math.Log(Min)) / (Math.Log(Max) - Math.Log(Min))
            : (value - Min) / (Max - Min);
        return Math.Clamp(share, -50, 50);
    }

    /// <summary>The value at a position between 0 and 1.</summary>
    public double At(double position) =>
        IsLogarithmic ? Min * Math.Pow(Max / Min, position) : double.Lerp(Min, Max, position);

    private static Tick PowerOfTen(int power) => power == 0
        ? Tick.Of(1, "1")
        : new Tick(
            Math.Pow(10, power),
            $"""10<tspan dy="-5" font-size="9">{Typography.Numeral(power)}</tspan>""",
            power < -9 ? 30 : 25);

    private static ImmutableArray<Tick> Multiples(double step, double min, double max)
    {
        var (first, last) = (Math.Ceiling((min / step) - TickSlack), Math.Floor((max / step) + TickSlack));
        var largest = Math.Max(Math.Abs(min), Math.Abs(max));
        var format = largest is >= 1e-3 and < 1e6 ? "0.##############" : "0.#############e0";
        string Label(double value) =>
            value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
        var values = Enumerable.Range(0, (int)(last - first) + 1).Select(k => (first + k) * step);
        return [.. values.Select(value => Tick.Of(value, Label(value)))];
    }
}
