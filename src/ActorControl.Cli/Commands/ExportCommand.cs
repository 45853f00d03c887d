using System.CommandLine;
using ActorControl.Reporting;
using ActorControl.Reporting.Export;

namespace ActorControl.Cli;

internal sealed class ExportCommand : Subcommand
{
    private readonly ModelOptions _model;
    private readonly Argument<string> _folder = new("FOLDER") { Description = "The results of run or design." };
    private readonly Option<string?> _to;
    private readonly Option<string?> _out;

    public ExportCommand()
        : base("export", "Verifies a result, then writes its controller as source code.")
    {
        _to = With(Values.Text("--to", "c|python|matlab", "The language."));
        _to.Required = true;
        _out = With(Values.Text("--out", "DIR", "Where the code goes. Default: the current folder."));
        _model = new ModelOptions(this);
        Add(_folder);
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var language = Values.Choice<ControllerLanguage>(parsed.GetRequiredValue(_to)!, _to.Name);
        var model = _model.Load(parsed, session);
        var folder = new ResultFolder(parsed.GetRequiredValue(_folder)) { Threads = _model.Threads(parsed) };
        Verification verification;
        ImmutableArray<string> files = [];
        using (var progress = _model.StartProgress(parsed, session))
        {
            progress.ShowIfLong("Checking proofs");
            verification = folder.Verify(model, session.Cancellation);
            if (verification.Holds)
            {
                progress.ShowIfLong("Writing files");
                files = verification.Export(language, parsed.GetValue(_out) ?? ".", session.Cancellation);
            }
        }

        var code = session.Terminal.Show(ControllerFiles.VerdictOf(verification));
        session.Terminal.Say(files.IsEmpty ? "\nNothing was exported." : $"\nExported: {string.Join(", ", files)}");
        return Task.FromResult(code);
    }
}
