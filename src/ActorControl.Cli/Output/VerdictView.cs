using ActorControl.Reporting;
using Spectre.Console;

namespace ActorControl.Cli;

/// <summary>Shows a verdict: its headline, then each statement beside its kind.</summary>
internal static class VerdictView
{
    public static ExitCode Show(this Terminal terminal, PlainVerdict verdict)
    {
        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var (kind, text) in verdict.Statements)
        {
            var (label, colour) = kind switch
            {
                StatementKind.Failure => ("failed", Color.Red),
                StatementKind.Proved => ("proved", Color.Green),
                StatementKind.Assumption => ("assumed", Color.Default),
                StatementKind.Warning => ("warning", Color.Olive),
                StatementKind.Simulated => ("simulated", Color.Teal),
                _ => ("note", Color.Default),
            };
            grid.AddRow(new Text($"  {label}", new Style(colour)), new Text(Terminal.Safe(text)));
        }

        var headline = new Style(verdict.IsCertified ? Color.Green : Color.Red, decoration: Decoration.Bold);
        terminal.Draw(new Rows(new Text(Terminal.Safe(verdict.Headline), headline), grid));
        return verdict.IsCertified ? ExitCode.Success : ExitCode.NotCertified;
    }
}
