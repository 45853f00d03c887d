using System.CommandLine;

namespace ActorControl.Cli;

/// <summary>
/// A command of ours. It reports a failure by throwing, and <see cref="App"/> gives the message and the exit code.
/// </summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    public abstract Task<ExitCode> RunAsync(ParseResult parsed, Session session);

    /// <summary>Adds an option, and returns it to be kept for reading its value.</summary>
    protected T With<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }

    protected Option<string?> WithOut(string otherwise = "out/MODEL-NAME") =>
        With(Values.Text(
            "--out", "FOLDER",
            $"Where the results go, in place of an earlier run's. Default: {otherwise}."));
}
