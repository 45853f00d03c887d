using System.CommandLine;
using ActorControl.Reporting;

namespace ActorControl.Cli;

internal sealed class VerifyCommand : Subcommand
{
    private readonly ModelOptions _model;
    private readonly Argument<string> _folder = new("FOLDER")
    {
        Description = "The results of run, design or lyapunov.",
    };

    public VerifyCommand()
        : base(
            "verify",
            "Checks every claim in a result folder against the model, in exact arithmetic and without a solver.")
    {
        _model = new ModelOptions(this);
        Add(_folder);
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var model = _model.Load(parsed, session);
        var folder = new ResultFolder(parsed.GetRequiredValue(_folder)) { Threads = _model.Threads(parsed) };
        Verification verification;
        using (var progress = _model.StartProgress(parsed, session))
        {
            progress.ShowIfLong("Checking proofs");
            verification = folder.Verify(model, session.Cancellation);
        }

        return Task.FromResult(session.Terminal.Show(Verdicts.Of(verification)));
    }
}
