using System.CommandLine;
using ActorControl.Actors;
using ActorControl.Models;
using ActorControl.Protocol;
using ActorControl.Reporting;
using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

/// <summary><c>run</c> and <c>design</c>, which differ only in whether they simulate.</summary>
internal sealed class DesignCommand : Subcommand
{
    private readonly RunGoal _goal;
    private readonly ModelOptions _model;
    private readonly Option<string?> _out;
    private readonly Option<string?> _lyapunov;
    private readonly Option<string?> _export;
    private readonly HostingOptions _hosting;

    private DesignCommand(string name, string description, RunGoal goal)
        : base(name, description)
    {
        _goal = goal;
        _out = WithOut();
        _model = new ModelOptions(this);
        _lyapunov = With(Values.Lyapunov());
        _export = With(Values.Text(
            "--export-sdp", "FOLDER",
            "Also writes each subsystem's control problem as an SDPA sparse file."));
        _hosting = new HostingOptions(this);
    }

    public static DesignCommand Run() =>
        new(
            "run",
            "Designs the laws, proves them, simulates with and without them, and writes a report.",
            RunGoal.Simulate);

    public static DesignCommand Design() =>
        new("design", "Designs the laws and proves them, without simulation or report.", RunGoal.Design);

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var names = _goal == RunGoal.Simulate ? ResultFiles.SimulationNames : ResultFiles.DesignNames;
        var path = parsed.GetValue(_out) ?? _model.DefaultFolder(parsed);
        var folder = session.Reserve(path, names, _model.Threads(parsed));
        var export = parsed.GetValue(_export);
        if (export is not null)
        {
            OutputFolder.EnsureUsable(export);
        }

        RunResult result;
        using (var progress = _model.StartProgress(parsed, session))
        {
            var host = _hosting.Read(parsed, _model.Threads(parsed), progress, session.Terminal);
            await using var system = new SharedSystem(host);
            progress.ShowIfLong("Reading the model");
            var request = Request(parsed, session);
            var designer = new Designer { Host = await system.HostAsync(), Progress = progress };
            result = await designer.RunAsync(request, session.Cancellation);
            system.BeginToStop();
            progress.ShowIfLong("Writing files");
            if (export is not null && result.Design.Policy != Policy.Joint)
            {
                Export(result, export, designer.Parallel(session.Cancellation));
            }

            folder.Save(result, session.Cancellation);
            session.MarkSaved();
        }

        var code = Show(result, session.Terminal);
        session.ShowFiles(folder);
        if (export is not null)
        {
            session.Terminal.Say(result.Design.Policy == Policy.Joint
                ? $"Nothing was written to {export}: a joint design has no control problem for each subsystem."
                : $"Files in {export}: {Wording.Count(result.Model.Subsystems.Length, "control problem")}");
        }

        return result.ClosedLoop is { IsCutShort: true } ? ExitCode.Failed : code;
    }

    private RunRequest Request(ParseResult parsed, Session session)
    {
        var model = _model.Load(parsed, session);
        var regions = _model.LoadRegions(parsed.GetValue(_lyapunov), model, parsed, session);
        return new RunRequest(model, _goal) { Regions = regions };
    }

    private static void Export(RunResult result, string folder, ParallelOptions parallel) => Parallel.ForEach(
        SdpExport.Files(result.Model, result.Design),
        parallel,
        file => OutputFolder.Put(folder, file, parallel.CancellationToken));

    private static ExitCode Show(RunResult result, Terminal terminal)
    {
        terminal.ShowDesign(result.Model, result.Design);
        var code = terminal.Show(Verdicts.Of(result));
        if (result.Statistics is { Faults.IsEmpty: false } cost)
        {
            var faults = string.Join(", ", cost.Faults.Select(fault => $"{fault.Key} {fault.Value}"));
            terminal.Say($"\nFaults injected: {faults}. Restarts: {cost.Restarts}.");
        }

        return code;
    }
}
