using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace ActorControl.Actors;

/// <summary>A spawned worker has exited, with these last words.</summary>
internal sealed record ProcessEnded(int ProcessId, string LastWords) : ILocalMessage;

/// <summary>The worker processes that this process started. They never outlive it.</summary>
internal sealed class SpawnedWorkers(RunLog log) : IDisposable
{
    /// <summary>
    /// Tells a worker that its standard input is a pipe, which closes when its parent dies in any way.
    /// </summary>
    private const string LifelineVariable = "ACTOR_CONTROL_SPAWNED";

    private readonly List<Process> _processes = [];

    /// <summary>
    /// In a spawned worker, ends the process as soon as its parent is gone. It holds nothing worth saving.
    /// </summary>
    public static void DieWithParent()
    {
        if (Environment.GetEnvironmentVariable(LifelineVariable) is not null)
        {
            new Thread(AwaitParentsEnd) { IsBackground = true, Name = "lifeline" }.Start();
        }

        static void AwaitParentsEnd()
        {
            Console.OpenStandardInput().CopyTo(Stream.Null);
            Process.GetCurrentProcess().Kill();
        }
    }

    public void Start(ClusterOptions cluster, string main, HostOptions host, Action<ProcessEnded> onExit)
    {
        var share = ((host.Threads + cluster.Workers - 1) / cluster.Workers).ToString(CultureInfo.InvariantCulture);
        string[] tls = cluster.Network.Tls is var (certificate, key, authority)
            ? ["--certificate", certificate, "--key", key, "--authority", authority]
            : [];
        string[] verbose = host.LoggerFactory is null ? [] : ["--verbose"];
        string[] arguments =
            [
                .. cluster.SpawnCommand[1..], "node", "--listen", "127.0.0.1:0", "--join", main, "--threads", share,
                .. tls, .. verbose,
            ];
        for (var i = 0; i < cluster.Workers; i++)
        {
            var process = Launch(cluster.SpawnCommand[0], arguments);
            _processes.Add(process);
            _ = ReportExitAsync(process, onExit);
        }
    }

    public void Dispose()
    {
        _processes.ForEach(process => process.Kill());
        foreach (var process in _processes)
        {
            process.WaitForExit(TimeSpan.FromSeconds(5));
            process.Dispose();
        }
    }

    private static Process Launch(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            Environment = { [LifelineVariable] = "1" },
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new RunFailedException($"Cannot start a worker: {exception.Message}", exception);
        }
    }

    /// <summary>Standard error closes when the process ends.</summary>
    private async Task ReportExitAsync(Process process, Action<ProcessEnded> onExit)
    {
        var (id, errors, lastWords) = (process.Id, process.StandardError, "");
        while (await errors.ReadLineAsync().ConfigureAwait(false) is { } line)
        {
            log.WorkerSaid(id, line);
            lastWords = string.IsNullOrWhiteSpace(line) ? lastWords : line;
        }

        onExit(new ProcessEnded(id, lastWords));
    }
}
