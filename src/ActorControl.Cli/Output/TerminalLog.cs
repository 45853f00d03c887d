using System.Diagnostics;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace ActorControl.Cli;

/// <summary>The log of <c>--verbose</c>, on standard error: all but the single messages.</summary>
internal sealed class TerminalLog(Terminal terminal) : ILoggerFactory
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public ILogger CreateLogger(string categoryName) => new Logger(terminal, categoryName, _start);

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }

    private sealed class Logger(Terminal terminal, string category, long start) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Debug;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                var heading = Invariant($"[{Stopwatch.GetElapsedTime(start).TotalSeconds:F3} {logLevel} {category}]");
                terminal.Tell($"{heading} {formatter(state, exception)}{(exception is null ? "" : $"\n{exception}")}");
            }
        }
    }
}
