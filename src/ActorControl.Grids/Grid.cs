using ActorControl.Grids.Dynamics;
using ActorControl.Grids.Flow;
using ActorControl.Grids.Reading;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids;

/// <summary>One island at its solved power flow, with its machines.</summary>
internal sealed class Grid
{
    private const double UsualFrequency = 60;

    private Grid(GridCase island, bool hasMachineData, GridOptions options, Omissions omissions)
    {
        var solved = PowerFlow.Solve(island, omissions);
        (Case, Options, FlowSummary) = (solved, options, PowerFlow.Summary(island, solved));
        if ((options.Frequency ?? solved.Frequency) is null)
        {
            omissions.Remark($"no frequency in the case, so {UsualFrequency} Hz (see --frequency)");
        }

        Frequency = options.Frequency ?? solved.Frequency ?? UsualFrequency;
        Machines = Machine.AllOf(solved, hasMachineData, SynchronousSpeed, omissions);
        Reference = Machines.Index().MaxBy(each => (each.Item.IsInfinite, each.Item.Inertia)).Index;
        Warning = omissions.Warning;
    }

    /// <summary>The case, with the solved voltages and outputs.</summary>
    public GridCase Case { get; }

    public GridOptions Options { get; }

    /// <inheritdoc cref="PowerFlow.Summary"/>
    public string FlowSummary { get; }

    /// <summary>In hertz.</summary>
    public double Frequency { get; }

    /// <summary>In radians per second.</summary>
    public double SynchronousSpeed => Math.Tau * Frequency;

    public ImmutableArray<Machine> Machines { get; }

    /// <summary>The machine from which angles are measured: an infinite bus, or else the heaviest.</summary>
    public int Reference { get; }

    /// <summary>Counts all that was ignored or approximated, if anything was.</summary>
    public string? Warning { get; }

    /// <summary>The positions of the buses to fault: the one in the options, or else all.</summary>
    public int[] FaultedBuses => Options.Fault is { } number
        ? [Case.Find(number)!.Value]
        : [.. Enumerable.Range(0, Case.Buses.Length).Where(bus => !Case.Buses[bus].IsStarPoint)];

    /// <exception cref="InputException">A file is faulty, or the case cannot be studied.</exception>
    public static Grid Load(string casePath, string? dyrPath, GridOptions options)
    {
        static SourceText Open(string path) => new(path, TextFile.Read(path, GridLimits.FileBytes));

        return Read(Path.GetFileName(casePath), Open(casePath), dyrPath is null ? null : Open(dyrPath), options);
    }

    /// <inheritdoc cref="Load"/>
    public static Grid Read(string name, SourceText caseText, SourceText? dyrText, GridOptions options)
    {
        var omissions = new Omissions();
        var whole = MatpowerScanner.Recognises(caseText.Text)
            ? MatpowerReader.Read(caseText, name, omissions)
            : RawReader.Read(caseText, name, omissions);
        whole = dyrText is null ? whole : DyrReader.Read(dyrText, whole, omissions);
        var island = Islands.Keep(whole, options.Fault, omissions);
        if (options.Fault is { } number && island.Find(number) is null)
        {
            throw whole.Find(number) is { } dead
                ? whole.Buses[dead].At.Error($"--fault {number}: no generator in service feeds this bus.")
                : new InputException($"--fault {number}: there is no bus {number} in {name}. Its buses are "
                    + $"{Phrases.List(whole.Buses.Where(bus => !bus.IsStarPoint).Select(bus => $"{bus.Number}"))}.");
        }

        return new Grid(island, dyrText is not null, options, omissions);
    }
}
