using System.Diagnostics;
using ActorControl.Reporting;

namespace ActorControl.Cli.Tests.Export;

/// <summary>A program that compiles or runs exported code. Tests skip without it, unless CI requires it.</summary>
internal sealed class Tool
{
    private readonly string _description;
    private readonly string? _path;

    private Tool(string description, IEnumerable<string> found) =>
        (_description, _path) = (description, found.FirstOrDefault());

    public static Tool Gcc { get; } = new("gcc", OnPath("gcc"));

    public static Tool Python { get; } = new("python3", OnPath("python3"));

    public static Tool Octave { get; } = new("octave-cli", OnPath("octave-cli"));

    public static Tool SciPy { get; } = new("a python3 with SciPy", OnPath("python3").Where(HasSciPy));

    public string? SkipReason =>
        _path is null && Environment.GetEnvironmentVariable("ACTORCONTROL_REQUIRE_EXPORT_TOOLS") != "1"
            ? $"Needs {_description} on the PATH."
            : null;

    public static Tool For(ControllerLanguage language) => language switch
    {
        ControllerLanguage.C => Gcc,
        ControllerLanguage.Python => Python,
        _ => Octave,
    };

    public static async Task<Invocation> Start(string program, string folder, params string[] args)
    {
        // This only keeps broken code from hanging the suite.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        using var process = Process.Start(new ProcessStartInfo(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await errors);
    }

    public Task<Invocation> Try(string folder, params string[] args) =>
        Start(_path ?? throw new FileNotFoundException($"CI requires {_description}."), folder, args);

    /// <summary>The output of a run that must succeed.</summary>
    public async Task<string> Run(string folder, params string[] args)
    {
        var invocation = await Try(folder, args);
        Assert.True(invocation.Code == 0, invocation.ToString());
        return invocation.Output;
    }

    private static IEnumerable<string> OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            .Where(File.Exists);

    private static bool HasSciPy(string python)
    {
        const string Probe = "import importlib.util, sys; sys.exit(importlib.util.find_spec('scipy') is None)";
        using var process = Process.Start(python, ["-c", Probe]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
