using System.CommandLine;
using ActorControl.Grids;
using ActorControl.Reporting;
using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

internal sealed class ClearingCommand : Subcommand
{
    private readonly Option<string?> _out;
    private readonly CaseOptions _case;
    private readonly Option<bool> _simulateOnly;
    private readonly Option<int?> _threads;
    private readonly Option<bool> _quiet;

    public ClearingCommand()
        : base("clearing", "Finds how fast each fault of a power grid must be cleared, by simulation and by proof.")
    {
        _out = WithOut("out/CASE-NAME");
        _case = new CaseOptions(this, withoutFault: "every bus in turn");
        _simulateOnly = With(new Option<bool>("--simulate-only") { Description = "Skips the proofs." });
        _threads = With(Values.Threads());
        _quiet = With(Values.Quiet());
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
            CancellationToken = session.Cancellation,
        };
        var path = parsed.GetValue(_out) ?? ModelOptions.FolderFor(_case.File(parsed));
        session.Reserve(path, ClearingFiles.Names, parallel.MaxDegreeOfParallelism);
        var study = new ClearingStudy(_case.Load(parsed), parallel);
        if (study.Grid.Warning is { } warning)
        {
            session.Terminal.Warn(warning);
        }

        ClearingResult result;
        using (var progress = new ProgressDisplay(session.Terminal, parsed.GetValue(_quiet), TimeProvider.System))
        {
            result = study.Run(
                proves: !parsed.GetValue(_simulateOnly),
                progress: (task, done, total) => progress.ShowIfLong($"{task}: {done} of {total}"));
            OutputFolder.Replace(path, [.. ClearingFiles.Of(result, parallel)], session.Cancellation);
            session.MarkSaved();
        }

        session.Terminal.ShowClearing(result);
        var code = session.Terminal.Show(ClearingVerdict.Of(result));
        var proofs = result.Faults.Any(fault => fault.Proof is not null) ? ", and each proof in bus-N/" : "";
        session.Terminal.Say($"\nFiles in {path}: {string.Join(", ", ClearingFiles.Names)}, figures/{proofs}");
        return Task.FromResult(code);
    }
}
