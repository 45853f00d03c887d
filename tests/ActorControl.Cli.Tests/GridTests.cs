using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

public sealed class GridTests : IDisposable
{
    private const string Stored = "stored/clearing-1";

    private static readonly string[] Nine = ["samples/ieee-9/IEEE9.raw", "--dyr", "samples/ieee-9/ieee9_PM.dyr"];
    private static readonly string[] Fault = [.. Nine, "--fault", "7", "--trip", "5-7"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Clearing_writes_the_stored_keys_a_report_and_a_folder_that_verifies()
    {
        var run = await Expect(0, ["clearing", .. Fault, "--out", _scratch.Root]);
        Assert.Contains("comes from a simulation", run.Output);
        var (now, then) = (Json(_scratch.Root, "clearing.json"), Json(Stored, "clearing.json"));
        Assert.Empty(then.Select(key => key.Key).Except(now.Select(key => key.Key)));
        var fault = now["faults"]![0]!.AsObject();
        Assert.Empty(then["faults"]![0]!.AsObject().Select(key => key.Key).Except(fault.Select(key => key.Key)));
        Assert.Equal((7, "5-7", "bus-7"), ((int)fault["bus"]!, (string)fault["trip"]!, (string)fault["folder"]!));

        var report = File.ReadAllText(_scratch["report.html"]);
        Assert.All(["classical", "0.1972 s: stable", "0.1973 s: unstable", "tripped"], text =>
            Assert.Contains(text, report));
        await Expect(0, "verify", _scratch["bus-7/model.json"], _scratch["bus-7"]);
        var late = await Expect(0, ["import", .. Fault, "--clear", "0.2"]);
        await Expect(1, "verify", _scratch.Write("late.conf", late.Output), _scratch["bus-7"]);
    }

    [Fact]
    public async Task A_stored_proof_still_verifies() =>
        await Expect(0, "verify", $"{Stored}/bus-7/model.json", $"{Stored}/bus-7");

    [Fact]
    public async Task The_network_preserving_model_is_named_and_called_optimistic()
    {
        var run = await Expect(
            0, ["clearing", .. Fault, "--model", "network-preserving", "--simulate-only", "--out", _scratch.Root]);
        Assert.StartsWith("warning: Ignored or approximated: 3 load models.", run.Errors);
        Assert.All([run.Output, File.ReadAllText(_scratch["report.html"])], text =>
            Assert.Contains("is optimistic", text));
        Assert.Null(Json(_scratch.Root, "clearing.json")["faults"]![0]!["proved"]);
    }

    [Fact]
    public async Task Control_saves_a_clearing_that_comes_too_late()
    {
        var import = await Expect(0, ["import", .. Fault, "--clear", "0.22", "--control"]);
        await Expect(0, "run", _scratch.Write("late.conf", import.Output), "--out", _scratch["out"]);
        Assert.True((double)Json(_scratch["out"])["totalEffort"]! > 0);
    }

    [Theory]
    [InlineData("go together", "--clear", "0.1")]
    [InlineData("--clear takes a number from 0 to 3", "--fault", "7", "--clear", "soon")]
    [InlineData("--damping takes a number", "--damping", "-1")]
    [InlineData("--trip takes two bus numbers", "--trip", "5")]
    [InlineData("not one of classical", "--model", "detailed")]
    public async Task Wrong_options_are_refused(string message, params string[] options) =>
        Assert.Contains(message, (await Expect(2, ["import", .. Nine, .. options])).Errors);

    [Fact]
    public async Task A_file_of_the_users_is_never_replaced()
    {
        var own = _scratch.Write("clearing.json", "mine");
        await Expect(2, ["clearing", .. Fault, "--out", _scratch.Root]);
        Assert.Equal("mine", File.ReadAllText(own));
    }
}
