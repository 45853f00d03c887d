using System.Text.RegularExpressions;
using ActorControl.Models;
using ActorControl.Reporting;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests.Export;

public sealed class ExportCommandTests : IDisposable
{
    private const string Stored = "stored/format-2";
    private const string Model = $"{Stored}/model.conf";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("c", "controller.h")]
    [InlineData("c", "controller.c")]
    [InlineData("python", "controller.py")]
    [InlineData("matlab", "controller.m")]
    public async Task Each_file_says_what_was_proved_and_that_it_has_no_redesign(string language, string file)
    {
        var export = await Export(0, language);

        var prose = Prose(file);
        Assert.Contains("decays at a rate of at least 0.02253", prose);
        Assert.Contains("Assumed:  The equations", prose);
        Assert.Contains("Only the design at time 0 is exported", prose);
        Assert.DoesNotContain("after the redesign", prose);
        Assert.Contains("Only the design at time 0", export.Output);
        Assert.Contains(_folder[file], export.Output);
    }

    [Fact]
    public async Task The_header_has_the_margins_and_wider_ones_are_refused()
    {
        const string Margins = "stored/format-2-margins";
        string[] export = ["export", $"{Margins}/model.conf", Margins, "--to", "c", "--out", _folder.Root];

        await Invocation.Expect(0, export);
        await Invocation.Expect(1, [.. export, "--set", "simulation.delay=2"]);

        Assert.Contains("with each input computed every", Prose("controller.h"));
        Assert.Contains("weaker or stronger than commanded", Prose("controller.h"));
        Assert.Contains("for all constant parameters", Prose("controller.h"));
    }

    [Fact]
    public async Task A_result_that_does_not_hold_for_the_model_is_refused()
    {
        var export = await Export(1, "c", "--set", "initial.h=3");

        Assert.Contains("Nothing was exported", export.Output);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData("\"certified\"", "\"not-certified\"")]
    [InlineData("-3.0790638029170427*q", "3.0790638029170427*q")]
    public void The_library_refuses_a_result_that_is_not_certified_or_was_changed(string original, string changed)
    {
        File.Copy($"{Stored}/certificates.json", _folder["certificates.json"]);
        _folder.Write("result.json", File.ReadAllText($"{Stored}/result.json").Replace(original, changed));
        var verification = new ResultFolder(_folder.Root).Verify(ModelReader.Load(Model));

        var refusal = Assert.Throws<InputException>(() => verification.Export(ControllerLanguage.C, _folder["code"]));

        Assert.Contains("result.json", refusal.Message);
        Assert.False(Path.Exists(_folder["code"]));
    }

    [Fact]
    public async Task Regions_alone_are_no_controller()
    {
        var model = _folder.Write("model.conf", "subsystems.a.dynamics.x = \"-x\"");
        await Invocation.Expect(0, "lyapunov", model, "--out", _folder.Root);

        var export = await Invocation.Expect(2, "export", model, _folder.Root, "--to", "c", "--out", _folder.Root);

        Assert.Contains("no controller to export", export.Errors);
    }

    [Fact]
    public async Task An_unknown_or_missing_language_is_a_usage_error()
    {
        Assert.Contains("c, python, matlab", (await Export(2, "rust")).Errors);
        Assert.Contains("--to", (await Invocation.Expect(2, "export", Model, Stored)).Errors);
    }

    [Fact]
    public async Task A_users_own_file_stops_the_whole_export()
    {
        _folder.Write("controller.h", "// mine");

        var export = await Export(2, "c");

        Assert.Contains("would replace controller.h", export.Errors);
        Assert.Equal([_folder["controller.h"]], Directory.GetFileSystemEntries(_folder.Root));
        Assert.Equal("// mine", File.ReadAllText(_folder["controller.h"]));
    }

    [Fact]
    public async Task An_earlier_export_is_replaced_only_until_it_is_edited()
    {
        await Export(0, "python");
        var exported = File.ReadAllText(_folder["controller.py"]);
        _folder.Write("controller.py", exported.ReplaceLineEndings("\r\n"));

        await Export(0, "python");
        Assert.Equal(exported, File.ReadAllText(_folder["controller.py"]));

        var edited = exported.Replace("import math", "import math, os");
        _folder.Write("controller.py", edited);
        await Export(2, "python");
        Assert.Equal(edited, File.ReadAllText(_folder["controller.py"]));
    }

    [Fact]
    public async Task A_result_and_every_language_can_share_a_folder()
    {
        var model = _folder.Write("model.conf", "subsystems.a.dynamics.x = \"-x\"");
        await Invocation.Expect(0, "design", model, "--out", _folder.Root);

        foreach (var language in new[] { "c", "python", "matlab" })
        {
            await Invocation.Expect(0, "export", model, _folder.Root, "--to", language, "--out", _folder.Root);
        }

        await Invocation.Expect(0, "verify", model, _folder.Root);
        Assert.Equal(4, Directory.GetFiles(_folder.Root, "controller.*").Length);
    }

    private string Prose(string file) => Regex.Replace(File.ReadAllText(_folder[file]), @"\n(//|#|%) +", " ");

    private Task<Invocation> Export(int code, string language, params string[] options) =>
        Invocation.Expect(code, ["export", Model, Stored, "--to", language, "--out", _folder.Root, .. options]);
}
