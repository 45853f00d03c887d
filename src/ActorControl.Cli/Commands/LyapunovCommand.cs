using System.CommandLine;
using ActorControl.Certificates;
using ActorControl.Reporting;
using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

internal sealed class LyapunovCommand : Subcommand
{
    private readonly ModelOptions _model;
    private readonly Option<string?> _out;
    private readonly HostingOptions _hosting;

    public LyapunovCommand()
        : base(
            "lyapunov",
            "Finds each isolated subsystem's Lyapunov function and region of attraction, for reuse with --lyapunov.")
    {
        _out = WithOut();
        _model = new ModelOptions(this);
        _hosting = new HostingOptions(this);
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var path = parsed.GetValue(_out) ?? _model.DefaultFolder(parsed);
        var folder = session.Reserve(path, ResultFiles.RegionNames, _model.Threads(parsed));
        var model = _model.Load(parsed, session);
        NetworkRegions regions;
        using (var progress = _model.StartProgress(parsed, session))
        {
            var host = _hosting.Read(parsed, _model.Threads(parsed), progress, session.Terminal);
            var designer = new Designer { Host = host, Progress = progress };
            regions = await designer.FindRegionsAsync(model, session.Cancellation);
            progress.ShowIfLong("Writing files");
            folder.SaveRegions(model, regions, session.Cancellation);
            session.MarkSaved();
        }

        session.Terminal.ShowRegions(model, regions);
        var code = session.Terminal.Show(Verdicts.Of(model, regions));
        session.ShowFiles(folder);
        return code;
    }
}
