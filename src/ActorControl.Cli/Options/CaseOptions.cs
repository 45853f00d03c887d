using System.CommandLine;
using ActorControl.Grids;
using ActorControl.Models;

namespace ActorControl.Cli;

/// <summary>What every command that reads a power grid takes.</summary>
internal sealed class CaseOptions
{
    private readonly Argument<string> _case = new("CASE")
    {
        Description = "A PSS/E RAW file of version 32 or 33, or a MATPOWER case.",
    };

    private readonly Option<string?> _dyr =
        Values.Text("--dyr", "FILE", "Machine data: GENCLS, GENROU or GENSAL. Default: typical values.");

    private readonly Option<string?> _model =
        Values.Text("--model", "classical|network-preserving", "The equations after the fault. Default: classical.");

    private readonly Option<double?> _damping =
        Values.Number("--damping", "D", "Each machine's damping over its inertia, per second. Default: 1.", 0, 100);

    private readonly Option<double?> _frequency =
        Values.Number("--frequency", "HZ", "The grid's frequency. Default: the case's, or 60.", 1, 1000);

    private readonly Option<string?> _trip =
        Values.Text("--trip", "A-B", "The branch that opens at clearing. A-B:2 names one of parallel circuits.");

    private readonly Option<int?> _fault;

    public CaseOptions(Command command, string withoutFault)
    {
        _fault = Values.Whole("--fault", $"The bus of a bolted fault. Default: {withoutFault}.", 1, helpName: "BUS");
        command.Add(_case);
        Array.ForEach<Option>([_dyr, _model, _damping, _frequency, _fault, _trip], command.Add);
    }

    public string File(ParseResult parsed) => parsed.GetRequiredValue(_case);

    public Grid Load(ParseResult parsed)
    {
        var usual = new GridOptions();
        return Grid.Load(File(parsed), parsed.GetValue(_dyr), new GridOptions
        {
            Model = parsed.GetValue(_model) switch
            {
                null or "classical" => GridModel.Classical,
                "network-preserving" => GridModel.NetworkPreserving,
                var other =>
                    throw new InputException($"--model: '{other}' is not one of classical, network-preserving."),
            },
            Damping = parsed.GetValue(_damping) ?? usual.Damping,
            Frequency = parsed.GetValue(_frequency),
            Fault = parsed.GetValue(_fault),
            Trip = parsed.GetValue(_trip) is { } trip ? Trip.Parse(trip) : null,
        });
    }
}
