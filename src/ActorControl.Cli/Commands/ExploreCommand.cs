using System.CommandLine;
using System.Diagnostics;
using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Models.Text;
using ActorControl.Protocol.Exploration;
using ActorControl.Reporting.Files;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Cli;

internal sealed class ExploreCommand : Subcommand
{
    private const int LargestTrace = 64 << 20;

    private readonly ModelOptions _model;
    private readonly Option<int?> _schedules;
    private readonly Option<int?> _seed;
    private readonly Option<string?> _orders;
    private readonly Option<string?> _replay;
    private readonly Option<string?> _lyapunov;
    private readonly Option<string?> _out;

    public ExploreCommand()
        : base("explore", "Runs the protocol under many message schedules and faults, and checks its promises in each.")
    {
        _model = new ModelOptions(this);
        _schedules = With(Values.Whole("--schedules", "How many schedules to try. Default: 1000.", 1));
        _seed = With(Values.Seed("Decides every schedule."));
        _orders = With(Values.Text(
            "--orders", "akka|harsh|both",
            "The orders that Akka permits, any order with duplicates, or both. Default: both."));
        _replay = With(Values.Text("--replay", "FILE", "Repeats one saved schedule instead."));
        _lyapunov = With(Values.Lyapunov());
        _out = With(Values.Text(
            "--out", "FOLDER",
            $"Where a failing schedule is saved, as {FileNames.Schedule}. Default: out/MODEL-NAME."));
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var folder = parsed.GetValue(_out) ?? _model.DefaultFolder(parsed);
        var replay = parsed.GetValue(_replay);
        if (replay is null)
        {
            OutputFolder.EnsureUsable(folder);
        }

        var model = _model.Load(parsed, session);
        var options = ReadOptions(parsed, session, model);
        var start = Stopwatch.GetTimestamp();
        ExplorationResult result;
        using (var progress = _model.StartProgress(parsed, session))
        {
            progress.ShowIfLong("Exploring");
            result = replay is null
                ? Explorer.Explore(model, options, new ScheduleCount(progress, options.Schedules), session.Cancellation)
                : Explorer.Replay(model, TextFile.Read(replay, LargestTrace), replay, options, session.Cancellation);
        }

        ShowTally(session.Terminal, model, result, Stopwatch.GetElapsedTime(start));
        if (result.Violation is not { } violation)
        {
            session.Terminal.Say(
                "Passed: safe at every step, finished once faults stopped, and always the same result.");
            return Task.FromResult(ExitCode.Success);
        }

        ShowViolation(session.Terminal, violation);
        if (replay is null)
        {
            OutputFolder.Put(folder, OutputFile.OfText(FileNames.Schedule, violation.Trace), session.Cancellation);
            session.Terminal.Say($"\nTo repeat it, add --replay {Path.Combine(folder, FileNames.Schedule)}");
        }

        return Task.FromResult(ExitCode.NotCertified);
    }

    private static void ShowTally(Terminal terminal, NetworkModel model, ExplorationResult result, TimeSpan time)
    {
        var size = Count(model.Subsystems.Length, "subsystem");
        var (seconds, rate) = (Number(time.TotalSeconds), Number(result.Schedules / time.TotalSeconds));
        terminal.Say($"""
            {Terminal.Safe(model.Name)}: {size}, policy {model.Design.Policy.Name()}

            {Count(result.Schedules, "schedule")} in {seconds} s ({rate} a second).
            {Count(result.Steps, "step")} and {Count(result.DistinctSolves, "distinct solve")}.
            Faults injected: {string.Join(", ", result.Faults.Select(fault => $"{fault.Key} {fault.Value}"))}.
            """);
    }

    private static void ShowViolation(Terminal terminal, Violation violation)
    {
        var deviations = Count(violation.Deviations, "deviation");
        terminal.Say($"""

            {string.Join('\n', violation.Story.Select(Terminal.Safe))}

            Failed ({violation.Kind.ToString().ToLowerInvariant()}): {Terminal.Safe(violation.Description)}
            The schedule has {deviations} from faultless delivery, shrunk from {violation.DeviationsBeforeShrinking}.
            """);
    }

    private ExplorationOptions ReadOptions(ParseResult parsed, Session session, NetworkModel model)
    {
        var usual = new ExplorationOptions { Threads = _model.Threads(parsed) };
        return usual with
        {
            Schedules = parsed.GetValue(_schedules) ?? usual.Schedules,
            Seed = parsed.GetValue(_seed) ?? usual.Seed,
            Orders = Values.Choice<MessageOrders>(parsed.GetValue(_orders) ?? "both", _orders.Name),
            Regions = _model.LoadRegions(parsed.GetValue(_lyapunov), model, parsed, session),
        };
    }

    private sealed class ScheduleCount(ProgressDisplay display, int total) : IProgress<int>
    {
        public void Report(int value) => display.ShowIfLong($"Exploring: {value} of {total}");
    }
}
