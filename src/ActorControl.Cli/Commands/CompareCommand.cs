using System.CommandLine;
using ActorControl.Models;
using ActorControl.Reporting;
using ActorControl.Reporting.Files;

namespace ActorControl.Cli;

internal sealed class CompareCommand : Subcommand
{
    private readonly ModelOptions _model;
    private readonly Option<string?> _out;
    private readonly Option<string?> _sweep;
    private readonly Option<string?> _policies;
    private readonly Option<bool> _largest;

    public CompareCommand()
        : base("compare", "Runs the policies side by side, optionally over a sweep.")
    {
        _out = WithOut("out/MODEL-NAME/compare");
        _model = new ModelOptions(this);
        _sweep = With(Values.Text("--sweep", "KEY=VALUES",
            "Repeats the comparison for each value: a list such as 0.5,1,2, or FROM:TO:COUNT. KEY is a parameter, "
            + "any numeric key of the model, decay-rate, or disturbance "
            + "(a factor on the initial deviation and the disturbances)."));
        _largest = With(new Option<bool>("--largest-disturbance")
        {
            Description = "Also finds the largest such factor that each policy certifies.",
        });
        _policies = With(Values.Text("--policies", "NAMES", "The policies to run. Default: local,hurwitz,negotiated."));
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var path = parsed.GetValue(_out) ?? Path.Combine(_model.DefaultFolder(parsed), "compare");
        var folder = session.Reserve(path, ResultFiles.ComparisonNames, _model.Threads(parsed));
        var model = _model.Load(parsed, session);
        Comparison comparison;
        using (var progress = _model.StartProgress(parsed, session))
        {
            var designer = new Designer { Host = new() { Threads = _model.Threads(parsed) }, Progress = progress };
            comparison = await designer.CompareAsync(model, ReadOptions(parsed, model), session.Cancellation);
            folder.SaveComparison(comparison, session.Cancellation);
            session.MarkSaved();
        }

        session.Terminal.ShowComparison(model, comparison);
        var code = session.Terminal.Show(Verdicts.Of(comparison));
        session.ShowFiles(folder);
        return code;
    }

    private CompareOptions ReadOptions(ParseResult parsed, NetworkModel model)
    {
        var options = new CompareOptions
        {
            FindLargestDisturbance = parsed.GetValue(_largest),
            Sweep = parsed.GetValue(_sweep) is { } text
                ? SweepOption.Parse(text, model, _model.File(parsed), _model.Overrides(parsed))
                : null,
        };
        return parsed.GetValue(_policies) is { } names
            ? options with { Policies = Values.Choices<Policy>(names, _policies.Name) }
            : options;
    }
}
