using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Gathers what either reader finds. Equipment at an isolated bus is out of service.</summary>
internal sealed class CaseBuilder(double baseMva, Omissions omissions)
{
    /// <summary>The reactance in pu below which PSS/E, by default, takes a branch for a jumper.</summary>
    private const double JumperReactance = 1e-4;

    /// <summary>A smaller impedance than this is 0, as far as the network equations' precision goes.</summary>
    private const double LeastImpedance = 1e-8;

    private readonly List<Bus> _buses = [];
    private readonly List<Branch> _branches = [];
    private readonly List<Generator> _generators = [];
    private readonly Dictionary<int, int> _positions = [];
    private int _starPoints;

    public double BaseMva => baseMva;

    public Omissions Omissions => omissions;

    public Bus this[int position]
    {
        get => _buses[position];
        set => _buses[position] = value;
    }

    /// <summary>Returns the bus's position.</summary>
    public int Add(Bus bus)
    {
        if (!_positions.TryAdd(bus.Number, _buses.Count))
        {
            throw bus.At.Error($"bus {bus.Number} is already defined at {this[_positions[bus.Number]].At}.");
        }

        Append(_buses, bus, GridLimits.Buses, "buses", bus.At);
        return _buses.Count - 1;
    }

    public int AddStarPoint(double magnitude, double angle, Place at) =>
        Add(new Bus(-++_starPoints, BusKind.Load, magnitude, angle, at));

    public void Add(Branch branch)
    {
        if (branch.From == branch.To)
        {
            throw branch.At.Error($"this branch joins bus {this[branch.From].Number} to itself.");
        }

        if (IsIsolated(branch.From) || IsIsolated(branch.To))
        {
            return;
        }

        if (branch.Impedance.Magnitude < LeastImpedance)
        {
            omissions.Count("jumper", "of no impedance, given a reactance of 0.0001 pu");
            branch = branch with { Impedance = new(0, JumperReactance) };
        }

        Append(_branches, branch, GridLimits.Devices, "branches", branch.At);
    }

    public void Add(Generator generator)
    {
        if (!IsIsolated(generator.Bus))
        {
            Append(_generators, generator, GridLimits.Devices, "generators", generator.At);
        }
    }

    public void AddLoad(int bus, Load load) => this[bus] = this[bus] with { Load = this[bus].Load + load };

    public void AddShunt(int bus, Complex admittance) =>
        this[bus] = this[bus] with { Shunt = this[bus].Shunt + admittance };

    /// <summary>The position of the bus that a field names. A minus sign only marks a branch's metered end.</summary>
    public int BusOf(Record record, int position, string name) =>
        Math.Abs(record.Whole(position, name, -int.MaxValue, int.MaxValue)) is var number
        && _positions.TryGetValue(number, out var bus)
            ? bus
            : throw record.Error(position, $"there is no bus {number} in the bus data.");

    /// <param name="name">The file's name.</param>
    /// <param name="start">Where to point if the case as a whole is of no use.</param>
    public GridCase Build(string name, Place start) => _generators.Count > 0
        ? new(name, baseMva, [.. _buses], [.. _branches], [.. _generators])
        : throw start.Error("this case has no generator in service.");

    private static void Append<T>(List<T> items, T item, int most, string plural, Place at) =>
        items.Add(items.Count < most ? item : throw at.Error($"the case is over the limit of {most} {plural}."));

    private bool IsIsolated(int bus) => this[bus].Kind == BusKind.Isolated;
}
