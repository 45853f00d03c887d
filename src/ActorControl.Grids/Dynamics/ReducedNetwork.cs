using ActorControl.Grids.Flow;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// The network as the machines see it, with loads and other generators as constant admittances (Kron reduction). One
/// factorisation serves every fault, because holding a bus at zero changes the inverse of Y by a matrix of rank one.
/// </summary>
internal sealed class ReducedNetwork
{
    private readonly Grid _grid;
    private readonly Func<Complex[], Complex[]> _solve;
    private readonly Lock _solveLock = new();

    /// <summary>For each machine, the bus voltages that its E gives at angle 0, with every other E at zero.</summary>
    private readonly Complex[][] _responses;

    public ReducedNetwork(Grid grid, ImmutableArray<Branch> branches)
    {
        var buses = grid.Case.Buses;
        Entry<Complex> Drawing(int bus, Complex power) =>
            new(bus, bus, Complex.Conjugate(power) / (buses[bus].Magnitude * buses[bus].Magnitude));

        var others = grid.Case.Generators.Except(grid.Machines.Select(machine => machine.Generator));
        var entries = Admittance.Of(buses, branches)
            .Concat(buses.Select((bus, k) => Drawing(k, bus.Load.At(bus.Magnitude))))
            .Concat(others.Select(generator => Drawing(generator.Bus, -generator.Power)))
            .Concat(grid.Machines.Select(machine => new Entry<Complex>(machine.Bus, machine.Bus, machine.Admittance)));
        _grid = grid;
        _solve = SparseSystem.Factor(buses.Length, entries)
            ?? throw buses[0].At.Error("the network's admittance matrix is singular. Check its reactances and shunts.");
        _responses =
            [.. grid.Machines.Select(machine => VoltagesFrom(machine.Bus, machine.Admittance * machine.Voltage))];
    }

    /// <summary>The swing equations, with one bus held at zero volts if it is given.</summary>
    public SwingEquations Equations(int? faultedBus = null)
    {
        var machines = _grid.Machines;
        var sags = faultedBus is { } bus ? VoltagesFrom(bus, 1) : null;
        Complex Voltage(int source, int at) => faultedBus is { } fault
            ? _responses[source][at] - (sags![at] / sags[fault] * _responses[source][fault])
            : _responses[source][at];

        return new SwingEquations(_grid, (i, j) => machines[i].Voltage * machines[i].Admittance
            * ((i == j ? machines[i].Voltage : 0) - Voltage(j, machines[i].Bus)));
    }

    public Complex[] BusVoltages(ReadOnlySpan<double> machineAngles)
    {
        var voltages = new Complex[_grid.Case.Buses.Length];
        for (var machine = 0; machine < _responses.Length; machine++)
        {
            var (turn, response) = (Complex.FromPolarCoordinates(1, machineAngles[machine]), _responses[machine]);
            for (var bus = 0; bus < voltages.Length; bus++)
            {
                voltages[bus] += turn * response[bus];
            }
        }

        return voltages;
    }

    private Complex[] VoltagesFrom(int bus, Complex current)
    {
        var currents = new Complex[_grid.Case.Buses.Length];
        currents[bus] = current;
        lock (_solveLock)
        {
            return _solve(currents);
        }
    }
}
