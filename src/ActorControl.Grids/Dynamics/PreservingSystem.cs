using ActorControl.Control.Simulation;
using ActorControl.Grids.Flow;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Dynamics;

/// <summary>The network-preserving model. It has no losses, so its equilibrium is at the synchronous speed.</summary>
internal sealed class PreservingSystem : PostFaultSystem, IPowerBalance
{
    /// <summary>Moves a critical time by less than the 0.1 ms to which it is found.</summary>
    private const double Tolerance = 1e-5;

    private readonly bool[] _isHeld;

    /// <exception cref="InputException">
    /// The equilibrium is unstable, so that no clearing time means anything.
    /// </exception>
    public PreservingSystem(Grid grid, ReducedNetwork network, ImmutableArray<Branch> branches)
        : base(grid, network)
    {
        Equations = new PreservingEquations(grid, branches);
        _isHeld =
        [
            .. grid.Machines.Select((machine, k) => machine.IsInfinite || k == grid.Reference),
            .. grid.Machines.Select(_ => true),
            .. grid.Case.Buses.Select(_ => false),
        ];
        var root = Newton.Solve(this, Equations.PreFault);

        // The Jacobian is the Hessian of the potential energy. An implicit integrator would hide a fast unstable mode.
        var isStable = root is not null && SparseSystem.IsPositiveDefinite(root.Length, Jacobian(root));
        var negative = branches.Where(branch => branch.Impedance.Imaginary < 0).ToArray();
        Equilibrium = isStable ? root
            : root is not null && negative.Length > 0 ? throw Unstable(
                negative[0].At, $"{Phrases.Count(negative.Length, "negative reactance")} such as this")
            : grid.Options.Trip is null ? throw Unstable(
                grid.Case.Buses[0].At, "an angle of 90 degrees or more across some branch or machine")
            : null;
    }

    public PreservingEquations Equations { get; }

    public override IVectorField Field => Equations;

    public override double[]? Equilibrium { get; }

    public override Integrator NewIntegrator() => new([.. _isHeld.Select(_ => 1.0)], groups: [])
    {
        Tolerance = Tolerance,
        OnlyStepper = new SparseRosenbrock([.. _isHeld.Select((_, row) => Equations.VariablesOf(row))]),
    };

    /// <summary>The buses start at the angles that the classical network gives them.</summary>
    public override double[] StateAt(ReadOnlySpan<double> machines, double[]? earlier)
    {
        var near = (earlier ?? Equations.PreFault).Skip(Equations.FirstBus);
        var buses = Network.BusVoltages(machines)
            .Zip(near, (voltage, angle) => angle + Math.IEEERemainder(voltage.Phase - angle, Math.Tau));
        return [.. machines, .. buses];
    }

    public double[] Residuals(double[] point)
    {
        var imbalances = new double[point.Length];
        Equations.Imbalances(point, imbalances);
        return [.. imbalances.Select((imbalance, node) => _isHeld[node] ? 0 : imbalance)];
    }

    public IEnumerable<Entry<double>> Jacobian(double[] point) => Equations.Links
        .SelectMany(link => EntriesOf(link.From, link.To, link.Stiffness(point)))
        .Where(entry => !_isHeld[entry.Row] && !_isHeld[entry.Column])
        .Concat(Enumerable.Range(0, point.Length).Where(k => _isHeld[k]).Select(k => new Entry<double>(k, k, 1)));

    private static InputException Unstable(Place at, string cause) => at.Error(
        $"the network-preserving model is unstable at this grid's equilibrium, because of {cause}. "
        + "Use --model classical.");

    private static Entry<double>[] EntriesOf(int from, int to, double slope) =>
        [new(from, from, slope), new(from, to, -slope), new(to, from, -slope), new(to, to, slope)];
}
