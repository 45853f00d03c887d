using System.CommandLine;
using System.Globalization;
using ActorControl.Models.Text;

namespace ActorControl.Cli;

/// <summary>Errors in the command line itself.</summary>
internal static class Usage
{
    /// <summary>
    /// The parser takes a misspelt option for an argument, and any option for the value that the one before it lacks.
    /// Those are looked for first: other errors follow from them.
    /// </summary>
    public static string[] Mistakes(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand)
        {
            var names = command.Subcommands.Select(known => known.Name);
            return parsed.UnmatchedTokens is [var word, ..]
                ? [$"Unknown command '{word}'.{Spelling.Suggest(word, names)}"]
                : ["A command is missing."];
        }

        if (WithoutValue(command, args) is { } bare)
        {
            return [$"{bare.Name} needs a value: {bare.Name} {bare.HelpName ?? "VALUE"}."];
        }

        var words = command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        var options = command.Options.Select(known => known.Name);
        static bool IsOption(string word) => word.StartsWith('-') && !Path.Exists(word);
        return words.Concat(parsed.UnmatchedTokens).FirstOrDefault(IsOption) is { } option
            ? [$"'{command.Name}' has no option '{option}'.{Spelling.Suggest(option.Split('=')[0], options)}"]
            : [.. parsed.Errors.Select(error => error.Message).Distinct()];
    }

    public static ExitCode Refuse(ParseResult parsed, string[] mistakes, Terminal terminal)
    {
        foreach (var mistake in mistakes)
        {
            terminal.Tell(mistake);
        }

        var command = parsed.CommandResult.Command is Subcommand named ? $" {named.Name}" : "";
        terminal.Tell($"See '{App.Name}{command} --help'.");
        return ExitCode.BadInput;
    }

    /// <summary>A value that starts with a dash and is no number can still be given as --option=VALUE.</summary>
    private static Option? WithoutValue(Command command, string[] args)
    {
        static bool IsValue(string word) =>
            word is [not '-', ..] || double.TryParse(word, CultureInfo.InvariantCulture, out _);
        string[] words = [.. args.TakeWhile(word => word != "--"), ""];
        var bare =
            from pair in words.Zip(words.Skip(1))
            from option in command.Options
            where option.Arity.MinimumNumberOfValues > 0
            where pair.First == $"{option.Name}=" || (pair.First == option.Name && !IsValue(pair.Second))
            select option;
        return bare.FirstOrDefault();
    }
}
