using System.CommandLine;
using ActorControl.Models;

namespace ActorControl.Cli;

internal sealed class GenerateCommand : Subcommand
{
    private const string VanDerPol = "van-der-pol";

    private readonly Argument<string> _family = new("FAMILY") { Description = $"The kind of network: {VanDerPol}." };
    private readonly Option<int?> _size;
    private readonly Option<string?> _topology;
    private readonly Option<int?> _seed;

    public GenerateCommand()
        : base("generate", "Prints a model of coupled oscillators, each with parameters of its own.")
    {
        Add(_family);
        _size = With(Values.Whole("--size", "The number of subsystems. Default: 9.", 1, VanDerPolGenerator.MaxSize));
        _topology = With(
            Values.Text("--topology", "ring|grid|random", "Two, up to four, or three neighbours each. Default: ring."));
        _seed = With(Values.Seed("Decides the parameters, the links and the initial state."));
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Session session)
    {
        if (parsed.GetRequiredValue(_family) is var family and not VanDerPol)
        {
            throw new InputException($"There is no family of models named '{family}'. Use '{VanDerPol}'.");
        }

        var topology = Values.Choice<Topology>(parsed.GetValue(_topology) ?? "ring", _topology.Name);
        var size = parsed.GetValue(_size) ?? 9;
        VanDerPolGenerator.Write(session.Terminal.Out, size, topology, parsed.GetValue(_seed) ?? 1);
        if (size > VanDerPolGenerator.MaxSizeWithinLimits)
        {
            session.Terminal.Tell($"To read a model of this size, give {SizeLimits.Option}.");
        }

        return Task.FromResult(ExitCode.Success);
    }
}
