using System.CommandLine;
using System.Globalization;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Cli;

/// <summary>Options that several commands share, and values whose errors say what was expected.</summary>
internal static class Values
{
    public static Option<int?> Whole(
        string name, string description, int least, int most = int.MaxValue, string helpName = "N") =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var isWhole = int.TryParse(
                    text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value);
                if (isWhole && value >= least && value <= most)
                {
                    return value;
                }

                result.AddError($"{name} takes a whole number from {least} to {most}, not '{text}'.");
                return null;
            },
        };

    public static Option<double?> Number(string name, string helpName, string description, int least, double most) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
                if (isNumber && value >= least && value <= most)
                {
                    return value;
                }

                result.AddError($"{name} takes a number from {least} to {Phrases.Number(most)}, not '{text}'.");
                return null;
            },
        };

    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<int?> Seed(string description) =>
        Whole("--seed", $"{description} Default: 1.", int.MinValue, helpName: "S");

    public static Option<int?> Threads() =>
        Whole("--threads", "Solver threads in this process. Default: one per core.", 1, 1024);

    public static Option<string?> Lyapunov() =>
        Text("--lyapunov", "FILE", "Reuses the functions in an earlier lyapunov.json instead of searching.");

    public static Option<bool> Quiet() => new("--quiet") { Description = "Shows no progress." };

    public static Option<bool> Verbose() =>
        new("--verbose")
        {
            Description = "Logs the solver's iterations, and what the actors and Akka do, to standard error.",
        };

    /// <summary>The member of an enumeration that has this name in lower case.</summary>
    public static T Choice<T>(string text, string option)
        where T : struct, Enum
    {
        var names = Enum.GetNames<T>().Select(name => name.ToLowerInvariant()).ToArray();
        return names.Contains(text.Trim())
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new InputException($"{option}: '{text}' is not one of {string.Join(", ", names)}.");
    }

    /// <summary>A list of choices with commas between them.</summary>
    public static ImmutableArray<T> Choices<T>(string text, string option)
        where T : struct, Enum => [.. text.Split(',').Select(name => Choice<T>(name, option))];
}
