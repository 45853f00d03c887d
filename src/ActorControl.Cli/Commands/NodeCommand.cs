using System.CommandLine;
using ActorControl.Actors;

namespace ActorControl.Cli;

internal sealed class NodeCommand : Subcommand
{
    private readonly Option<string> _join = new("--join")
    {
        HelpName = "HOST:PORT",
        Description = "The address on which the run listens.",
        Required = true,
    };

    private readonly Option<int?> _threads;
    private readonly Option<bool> _verbose;
    private readonly ConnectionOptions _connection;

    public NodeCommand()
        : base(
            "node",
            "Works for a run that was started with --listen and --nodes. It needs no model, and may start first.")
    {
        Add(_join);
        _connection = new ConnectionOptions(this);
        _threads = With(Values.Threads());
        _verbose = With(Values.Verbose());
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var usual = new WorkerOptions { Join = parsed.GetRequiredValue(_join), Network = _connection.Read(parsed) };
        var options = usual with
        {
            Threads = parsed.GetValue(_threads) ?? usual.Threads,
            JoinTimeout = _connection.Wait(parsed) ?? usual.JoinTimeout,
            LoggerFactory = parsed.GetValue(_verbose) ? new TerminalLog(session.Terminal) : null,
        };
        using var notices = new ProgressDisplay(session.Terminal, quiet: true, TimeProvider.System);
        await Worker.RunAsync(options, notices, session.Cancellation);
        return ExitCode.Success;
    }
}
