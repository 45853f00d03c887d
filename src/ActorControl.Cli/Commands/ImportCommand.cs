using System.CommandLine;
using ActorControl.Grids;

namespace ActorControl.Cli;

internal sealed class ImportCommand : Subcommand
{
    private readonly CaseOptions _case;
    private readonly Option<double?> _clear;
    private readonly Option<bool> _control;
    private readonly Option<bool> _json;

    public ImportCommand()
        : base("import", "Prints a power grid as a model.")
    {
        _case = new CaseOptions(this, withoutFault: "none");
        _clear = With(Values.Number(
            "--clear", "SECONDS", "How long the fault lasts. The model starts at its clearing.", 0,
            GridImport.LongestFault));
        _control = With(new Option<bool>("--control") { Description = "Gives each machine an input, in pu of power." });
        _json = With(new Option<bool>("--json") { Description = "Prints plain JSON, without comments." });
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        var grid = _case.Load(parsed);
        var import = new GridImport(parsed.GetValue(_clear), parsed.GetValue(_control), parsed.GetValue(_json));
        session.Terminal.Out.Write(import.Write(grid, session.Cancellation));
        if (grid.Warning is { } warning)
        {
            session.Terminal.Warn(warning);
        }

        return Task.FromResult(ExitCode.Success);
    }
}
