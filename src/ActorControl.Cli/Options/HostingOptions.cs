using System.CommandLine;
using ActorControl.Actors;
using ActorControl.Models;

namespace ActorControl.Cli;

/// <summary>Where the actors run, and which faults they meet.</summary>
internal sealed class HostingOptions
{
    private readonly Option<string?> _faults = Values.Text(
        "--faults", "KINDS", "Injects faults: any of reorder,duplicate,drop,crash, or all.");
    private readonly Option<int?> _seed = Values.Seed("Decides where the faults fall.");
    private readonly Option<int?> _spawn = Values.Whole(
        "--spawn", "Starts N worker processes on loopback, and runs on them.", 1);
    private readonly Option<int?> _nodes = Values.Whole(
        "--nodes", "With --listen: waits for N workers started with 'node', and runs on them.", 1);
    private readonly Option<bool> _verbose = Values.Verbose();
    private readonly ConnectionOptions _connection;

    public HostingOptions(Command command)
    {
        Array.ForEach<Option>([_faults, _seed, _spawn, _nodes, _verbose], command.Add);
        _connection = new ConnectionOptions(command);
    }

    public HostOptions Read(ParseResult parsed, int threads, IProgress<string> notices, Terminal terminal)
    {
        var faults = Values.Choices<FaultKinds>(parsed.GetValue(_faults) ?? "none", _faults.Name);
        var host = new HostOptions
        {
            Threads = threads,
            Faults = faults.Aggregate((all, kind) => all | kind),
            Seed = parsed.GetValue(_seed) ?? 1,
            Cluster = ReadCluster(parsed),
            Notices = notices,
            LoggerFactory = parsed.GetValue(_verbose) ? new TerminalLog(terminal) : null,
        };
        host.Validate();
        return host;
    }

    private ClusterOptions? ReadCluster(ParseResult parsed)
    {
        var cluster = (parsed.GetValue(_spawn), parsed.GetValue(_nodes)) switch
        {
            ({ } workers, null) => new ClusterOptions { Workers = workers, SpawnCommand = OwnCommand() },
            (null, { } workers) when _connection.Listens(parsed) => new ClusterOptions { Workers = workers },
            (null, not null) =>
                throw new InputException("--nodes needs --listen HOST:PORT, the address that the workers join."),
            (not null, not null) =>
                throw new InputException("--spawn starts workers, and --nodes waits for them. Give one of the two."),
            _ => _connection.AnyGiven(parsed) is { } option
                ? throw new InputException($"{option} needs --nodes N or --spawn N.")
                : null,
        };
        return cluster is null
            ? null
            : cluster with
            {
                Network = _connection.Read(parsed),
                JoinTimeout = _connection.Wait(parsed) ?? cluster.JoinTimeout,
            };
    }

    /// <summary>
    /// What starts this program again: its own executable, or else the dotnet host with its assembly.
    /// </summary>
    private static ImmutableArray<string> OwnCommand() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
        {
            App.Name => [Environment.ProcessPath!],
            var host => [host == "dotnet" ? Environment.ProcessPath! : "dotnet", typeof(App).Assembly.Location],
        };
}
