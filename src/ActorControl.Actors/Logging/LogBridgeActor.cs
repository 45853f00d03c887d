using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace ActorControl.Actors;

/// <summary>Passes Akka's own log on to the caller's loggers, under the category "Akka".</summary>
internal sealed partial class LogBridgeActor : UntypedActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    private readonly ILogger _logger = Context.System.Settings.Setup.Get<Loggers>().Value.Factory.CreateLogger("Akka");

    /// <summary>The settings of a system with this bridge or, without a factory, with no log at all.</summary>
    public static ActorSystemSetup SetUp(Config config, ILoggerFactory? factory) => factory is null
        ? SetupOf(config)
        : SetupOf(AkkaSettings.Logging.WithFallback(config)).And(new Loggers(factory));

    private static ActorSystemSetup SetupOf(Config config) =>
        ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));

    protected override void OnReceive(object message)
    {
        if (message is InitializeLogger)
        {
            Sender.Tell(new LoggerInitialized());
        }
        else if (message is LogEvent entry)
        {
            var level = entry switch
            {
                Error => LogLevel.Error,
                Warning => LogLevel.Warning,
                _ => LogLevel.Information,
            };
            Write(_logger, level, entry.Cause, entry.LogSource, entry.Message);
        }
    }

    [LoggerMessage(Message = "{Source}: {Text}")]
    private static partial void Write(ILogger logger, LogLevel level, Exception? cause, string source, object text);

    private sealed class Loggers(ILoggerFactory factory) : Setup
    {
        public ILoggerFactory Factory => factory;
    }
}
