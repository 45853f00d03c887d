using System.Globalization;
using ActorControl.Models;

namespace ActorControl.Cli;

/// <summary>The value of <c>--sweep</c>.</summary>
internal static class SweepOption
{
    private const int MostValues = 1000;

    public static Sweep Parse(string text, NetworkModel model, string path, string[] overrides)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var list])
        {
            throw Error(text, "expected KEY=VALUES, such as disturbance=0.5,1,2 or k=0:1:5");
        }

        var values = ParseValues(list, text);
        Sweep OfKey(string fullKey) => Sweep.OfKey(path, fullKey, values, overrides, model.SizeLimits);
        return key switch
        {
            Sweep.Disturbance => Sweep.OfDisturbance(model, values),
            "decay-rate" or "min-decay-rate" => OfKey("design.min-decay-rate"),
            _ => OfKey(key.Contains('.') ? key : $"parameters.{key}"),
        };
    }

    private static double[] ParseValues(string list, string text)
    {
        double Between(string from, string to, int step, int steps) =>
            Tidy(((Number(from) * (steps - step)) + (Number(to) * step)) / steps);
        double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
                ? value
                : throw Error(text, $"'{word}' is not a number");

        return list.Split(':') switch
        {
            [_] => [.. list.Split(',').Select(Number)],
            [var from, var to, var count]
                when int.TryParse(count, CultureInfo.InvariantCulture, out var n) && n is >= 2 and <= MostValues =>
                [.. Enumerable.Range(0, n).Select(k => Between(from, to, k, n - 1))],
            _ => throw Error(text, $"a range is FROM:TO:COUNT, with 2 to {MostValues} values"),
        };
    }

    /// <summary>A model reads decimals exactly, and 0.3 is what the user means by 0.30000000000000004.</summary>
    private static double Tidy(double value) =>
        double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static InputException Error(string text, string cause) => new($"--sweep {text}: {cause}.");
}
