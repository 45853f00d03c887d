using System.CommandLine;
using System.CommandLine.Help;

namespace ActorControl.Cli;

/// <summary>The command line, apart from the process that it runs in.</summary>
internal static class App
{
    public const string Name = "actor-control";

    private const string Description = """
        Designs local feedback laws for a network of nonlinear subsystems, and proves that it returns to equilibrium.

        A first run:
          actor-control generate van-der-pol --size 9 > ring.conf
          actor-control run ring.conf

        Exit codes: 0 success; 1 no certificate found, or a claim fails; 2 bad input or usage; 3 the run itself failed.
        """;

    /// <summary>How long cancelled work may take to wind down. Saving is safe against being abandoned.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    public static async Task<ExitCode> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var session = new Session(terminal, cancellation);
        using var abandon = new CancellationTokenSource();
        using var countdown = cancellation.Register(() => abandon.CancelAfter(Grace));
        try
        {
            return await Task.Run(() => DispatchAsync(args, session), cancellation).WaitAsync(abandon.Token);
        }
        catch (Exception failure)
        {
            var cause = cancellation.IsCancellationRequested ? new OperationCanceledException() : failure;
            var code = Failures.Report(cause, terminal);
            session.WarnOfEarlierResults();
            return code;
        }
    }

    public static RootCommand CreateCommands()
    {
        RootCommand root =
        [
            DesignCommand.Run(), DesignCommand.Design(), new LyapunovCommand(), new VerifyCommand(),
            new ExportCommand(),
            new CompareCommand(), new ExploreCommand(), new NodeCommand(), new GenerateCommand(), new SdpCommand(),
            new ImportCommand(), new ClearingCommand(),
        ];
        root.Description = Description;
        root.Directives.Clear();

        // The parser's /h and /? could be paths.
        var help = root.Options.OfType<HelpOption>().Single();
        help.Aliases.Remove("/h");
        help.Aliases.Remove("/?");
        return root;
    }

    private static async Task<ExitCode> DispatchAsync(string[] args, Session session)
    {
        // With no replacer, a file name that starts with @ is a file name.
        var parsed = CreateCommands().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is { Terminating: true, ClearsParseErrors: true })
        {
            return Show(parsed, session.Terminal.Out);
        }

        if (args.Length == 0)
        {
            Show(CreateCommands().Parse("--help"), session.Terminal.Error);
            return ExitCode.BadInput;
        }

        return Usage.Mistakes(parsed, args) is [_, ..] mistakes
            ? Usage.Refuse(parsed, mistakes, session.Terminal)
            : await ((Subcommand)parsed.CommandResult.Command).RunAsync(parsed, session);
    }

    /// <summary>Prints the help or the version.</summary>
    private static ExitCode Show(ParseResult parsed, TextWriter output) => (ExitCode)parsed.Invoke(
        new InvocationConfiguration
        {
            Output = output,
            Error = output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
}
