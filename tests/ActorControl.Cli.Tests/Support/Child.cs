using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorControl.Cli.Tests;

/// <summary>The program in a process of its own, which never outlives the test.</summary>
internal sealed class Child : IDisposable
{
    /// <summary>Only keeps a broken build from hanging the suite.</summary>
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(4));
    private readonly StringBuilder _heard = new();
    private readonly Process _process;

    public Child(params string[] args)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "actor-control.dll");
        _process = Process.Start(new ProcessStartInfo("dotnet", [program, .. args])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        })!;
        _process.BeginOutputReadLine();
    }

    /// <summary>Reads standard error until it matches, and returns the pattern's first group.</summary>
    public async Task<string> Says(string pattern)
    {
        while (!Regex.IsMatch(_heard.ToString(), pattern))
        {
            var line = await _process.StandardError.ReadLineAsync(_patience.Token);
            _heard.AppendLine(line ?? throw new EndOfStreamException($"No '{pattern}' in:\n{_heard}"));
        }

        return Regex.Match(_heard.ToString(), pattern).Groups[1].Value;
    }

    public async Task ExitsWith(int code)
    {
        _heard.Append(await _process.StandardError.ReadToEndAsync(_patience.Token));
        await _process.WaitForExitAsync(_patience.Token);
        Assert.True(_process.ExitCode == code, $"Exit code {_process.ExitCode} after:\n{_heard}");
    }

    /// <summary>Kills this process alone, as a crash would.</summary>
    public void Kill() => _process.Kill();

    /// <summary>The same, and waits until its ports are closed.</summary>
    public Task KillAsync()
    {
        Kill();
        return _process.WaitForExitAsync(_patience.Token);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
        _patience.Dispose();
    }
}
