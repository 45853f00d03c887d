using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using ActorControl.Certificates.Files;
using ActorControl.Optimization.Sdp;
using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

internal sealed class SdpCommand : Subcommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "The problem, in SDPA's sparse format (.dat-s).",
    };
    private readonly Option<int?> _repeat;
    private readonly Option<bool> _quiet;
    private readonly Option<bool> _verbose;

    public SdpCommand()
        : base("sdp", "Solves a semidefinite program on one thread, and prints its status, objective and time as JSON.")
    {
        Add(_file);
        _repeat = With(Values.Whole("--repeat", "Solves it N times, and reports the fastest. Default: 1.", 1));
        _quiet = With(Values.Quiet());
        _verbose = With(new Option<bool>("--verbose") { Description = "Logs each iteration to standard error." });

        // Scripts pass the same --threads to every command.
        With(Values.Threads()).Hidden = true;
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        void Log(SdpIteration step) => session.Terminal.Tell(string.Create(
            CultureInfo.InvariantCulture,
            $"iteration {step.Number}: gap {step.Gap:E2}, primal {step.PrimalResidual:E2}, "
            + $"dual {step.DualResidual:E2} {step.Status}"));

        var problem = Read(parsed.GetRequiredValue(_file));
        var (solution, time) = SolverLog.Observing(
            parsed.GetValue(_verbose) ? Log : null, () => Fastest(problem, parsed, session));
        session.Terminal.Out.Write(Json(solution, time));
        var failed = solution.Status is SdpStatus.IterationLimit or SdpStatus.NumericalFailure;
        return Task.FromResult(failed ? ExitCode.NotCertified : ExitCode.Success);
    }

    private static SdpProblem Read(string path)
    {
        try
        {
            return SdpaFile.Read(path);
        }
        catch (Exception failure) when (Unreadable.Is(failure))
        {
            throw Unreadable.Error(path, failure);
        }
    }

    private (SdpSolution Solution, TimeSpan Time) Fastest(SdpProblem problem, ParseResult parsed, Session session)
    {
        (SdpSolution Solution, TimeSpan Time) Solve()
        {
            var start = Stopwatch.GetTimestamp();
            var solution = SdpSolver.Solve(problem, SdpOptions.Default, session.Cancellation);
            return (solution, Stopwatch.GetElapsedTime(start));
        }

        using var progress = new ProgressDisplay(session.Terminal, parsed.GetValue(_quiet), TimeProvider.System);
        progress.ShowIfLong("Solving");
        return Enumerable.Range(0, parsed.GetValue(_repeat) ?? 1).Select(_ => Solve()).MinBy(run => run.Time);
    }

    private static string Json(SdpSolution solution, TimeSpan time)
    {
        var (status, objective) = SdpaFile.Describe(solution);
        using var text = new MemoryStream();
        JsonOutput.Write(text, Formats.First, json =>
        {
            json.WriteString("status", status);
            json.WriteFinite("objective", objective ?? double.NaN);
            json.WriteNumber("iterations", solution.Iterations);
            json.WriteNumber("seconds", time.TotalSeconds);
        });
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
