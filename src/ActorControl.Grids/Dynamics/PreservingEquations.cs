using ActorControl.Control.Simulation;

namespace ActorControl.Grids.Dynamics;

/// <summary>Carries Capacity·sin(x_From − x_To − Shift) from one angle of the state to another.</summary>
internal sealed record Link(int From, int To, double Capacity, double Shift)
{
    public double Flow(ReadOnlySpan<double> state) => Capacity * Math.Sin(state[From] - state[To] - Shift);

    public double Stiffness(ReadOnlySpan<double> state) => Capacity * Math.Cos(state[From] - state[To] - Shift);

    public int Other(int node) => node == From ? To : From;
}

/// <summary>
/// Bergen and Hill's equations: M·δ'' + D·δ' = P − outflow at a machine, and D·θ' = P − outflow at a bus. The state is
/// the machines' angles, their speeds, and the buses' angles. A node is the position of an angle in it.
/// </summary>
internal sealed class PreservingEquations : IVectorField
{
    /// <summary>A load's relative change in power for a relative change in frequency.</summary>
    private const double LoadSensitivity = 1.5;

    /// <summary>The least D·ω_s in pu, which gives a bus with no load an equation of the same kind.</summary>
    private const double LeastBusDamping = 0.1;

    private readonly Grid _grid;
    private readonly int _machines;

    /// <param name="grid">The grid before the fault, which sets each node's P.</param>
    /// <param name="branches">The branches in service.</param>
    public PreservingEquations(Grid grid, ImmutableArray<Branch> branches)
    {
        (_grid, _machines) = (grid, grid.Machines.Length);
        var idle = grid.Machines.Select(_ => 0.0);
        PreFault = [.. grid.Machines.Select(each => each.Angle), .. idle, .. grid.Case.Buses.Select(bus => bus.Angle)];
        Dampings =
        [
            .. grid.Machines.Select(machine => grid.Options.Damping * machine.Inertia),
            .. idle,
            .. grid.Case.Buses.Select(bus =>
                Math.Max(LoadSensitivity * bus.Load.At(bus.Magnitude).Real, LeastBusDamping) / grid.SynchronousSpeed),
        ];
        (Links, Powers) = (LinksOf(branches), new double[PreFault.Length]);
        AddOutflows(LinksOf(grid.Case.Branches), PreFault, Powers);
        var ends = Links.SelectMany(link => new[] { (Node: link.From, link), (Node: link.To, link) })
            .ToLookup(end => end.Node, end => end.link);
        LinksAt = [.. Powers.Select((_, node) => ends[node].ToArray())];
    }

    public double[] PreFault { get; }

    /// <summary>P, by node.</summary>
    public double[] Powers { get; }

    /// <summary>D, by node.</summary>
    public double[] Dampings { get; }

    /// <summary>Parallel circuits are one link.</summary>
    public ImmutableArray<Link> Links { get; }

    public ImmutableArray<Link[]> LinksAt { get; }

    public int FirstBus => 2 * _machines;

    public int Size => 30 * Links.Length;

    /// <summary>Each node's outflow less its P.</summary>
    public void Imbalances(ReadOnlySpan<double> point, Span<double> imbalances)
    {
        for (var node = 0; node < Powers.Length; node++)
        {
            imbalances[node] = -Powers[node];
        }

        AddOutflows(Links, point, imbalances);
    }

    public void Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        Imbalances(point, values);
        for (var k = 0; k < _machines; k++)
        {
            var speed = point[_machines + k];
            values[_machines + k] = (-values[k] * _grid.Machines[k].Mobility) - (_grid.Options.Damping * speed);
            values[k] = speed;
        }

        for (var node = FirstBus; node < values.Length; node++)
        {
            values[node] /= -Dampings[node];
        }
    }

    /// <summary>The variables on which a rate depends, and its own, in ascending order.</summary>
    public int[] VariablesOf(int row) => row < _machines
        ? [row, _machines + row]
        : [.. LinksAt[NodeOf(row)].SelectMany(link => new[] { link.From, link.To }).Append(row).Distinct().Order()];

    public void Differentiate(int row, ReadOnlySpan<double> point, ReadOnlySpan<int> variables, Span<double> gradient)
    {
        gradient.Clear();
        var node = NodeOf(row);
        if (row < FirstBus)
        {
            Add(_machines + node, row < _machines ? 1 : -_grid.Options.Damping, variables, gradient);
        }

        var mobility = row < FirstBus ? _grid.Machines[node].Mobility : 1 / Dampings[node];
        foreach (var link in row < _machines ? [] : LinksAt[node])
        {
            var slope = mobility * link.Stiffness(point);
            Add(node, -slope, variables, gradient);
            Add(link.Other(node), slope, variables, gradient);
        }
    }

    private static void Add(int variable, double slope, ReadOnlySpan<int> variables, Span<double> gradient)
    {
        if (variables.IndexOf(variable) is >= 0 and var position)
        {
            gradient[position] += slope;
        }
    }

    private static void AddOutflows(ImmutableArray<Link> links, ReadOnlySpan<double> point, Span<double> outflows)
    {
        foreach (var link in links)
        {
            var flow = link.Flow(point);
            outflows[link.From] += flow;
            outflows[link.To] -= flow;
        }
    }

    private int NodeOf(int row) => row < FirstBus ? row % _machines : row;

    private ImmutableArray<Link> LinksOf(ImmutableArray<Branch> branches)
    {
        var buses = _grid.Case.Buses;
        Link OfBranch(Branch branch)
        {
            var (from, to) = (FirstBus + branch.From, FirstBus + branch.To);
            var capacity = buses[branch.From].Magnitude * buses[branch.To].Magnitude
                / (branch.Impedance.Imaginary * branch.Tap);
            return !double.IsFinite(capacity)
                ? throw branch.At.Error("the network-preserving model needs a reactance here. Use --model classical.")
                : from < to ? new(from, to, capacity, branch.Shift) : new(to, from, capacity, -branch.Shift);
        }

        return
        [
            .. _grid.Machines.Select((machine, k) => new Link(
                k, FirstBus + machine.Bus, machine.Voltage * buses[machine.Bus].Magnitude / machine.Reactance,
                Shift: 0)),
            .. branches.Select(OfBranch).GroupBy(link => (link.From, link.To, link.Shift))
                .Select(circuits => circuits.First() with { Capacity = circuits.Sum(link => link.Capacity) }),
        ];
    }
}
