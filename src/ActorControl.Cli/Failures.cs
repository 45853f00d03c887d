using ActorControl.Actors;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Cli;

/// <summary>Turns whatever went wrong into a message and an exit code.</summary>
internal static class Failures
{
    /// <summary>Set this environment variable to get the stack trace for a bug report.</summary>
    private const string TraceVariable = "ACTOR_CONTROL_TRACE";

    public static ExitCode Report(Exception failure, Terminal terminal)
    {
        var (code, message) = Describe(failure);
        terminal.Tell(message);
        if (Environment.GetEnvironmentVariable(TraceVariable) is { Length: > 0 })
        {
            terminal.Tell(failure.ToString());
        }

        return code;
    }

    private static (ExitCode, string) Describe(Exception failure) => failure switch
    {
        InputException or SdpaFormatException or SdpTooLargeException => (ExitCode.BadInput, failure.Message),
        OperationCanceledException => (ExitCode.Failed, "Interrupted."),
        _ when failure.GetBaseException() is OutOfMemoryException or InsufficientMemoryException =>
            (ExitCode.Failed, "Out of memory. Try fewer --threads, lower degrees, a longer sample-period, "
                + "or a machine with more."),
        AggregateException { InnerException: { } first } => Describe(first),
        RunFailedException => (ExitCode.Failed, $"The run failed: {failure.Message}"),
        IOException or UnauthorizedAccessException =>
            (ExitCode.Failed, $"Reading or writing failed: {failure.Message}"),
        _ => (ExitCode.Failed, $"Internal error ({failure.GetType().Name}): {failure.Message}\n"
            + $"This is a bug in {App.Name}. Set {TraceVariable}=1 to get the details for a report."),
    };
}
