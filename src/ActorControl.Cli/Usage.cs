using System.CommandLine;
using ActorControl.Models.Text;

namespace ActorControl.Cli;

/// <summary>Errors in the command line itself.</summary>
internal static class Usage
{
    /// <summary>
    /// The parser takes a misspelt option for an argument, so that is looked for first: other errors follow from it.
    /// </summary>
    public static string[] Mistakes(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand)
        {
            var names = command.Subcommands.Select(known => known.Name);
            return parsed.UnmatchedTokens is [var word, ..]
                ? [$"Unknown command '{word}'.{Spelling.Suggest(word, names)}"]
                : ["A command is missing."];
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
}
