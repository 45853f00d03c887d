using ActorControl.Control.Simulation;
using ActorControl.Grids.Flow;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// The classical model. A trip changes the losses, so at its equilibrium all machines share one acceleration, which
/// damping turns into a common speed. In the search for it, that acceleration takes the reference angle's place.
/// </summary>
internal sealed class ClassicalSystem : PostFaultSystem, IPowerBalance
{
    private readonly int[] _machines;

    public ClassicalSystem(Grid grid, ReducedNetwork network)
        : base(grid, network)
    {
        (Swing, _machines) = (network.Equations(), [.. Enumerable.Range(0, grid.Machines.Length)]);
        double[] before = [.. grid.Machines.Select((machine, k) => k == grid.Reference ? 0 : machine.Angle)];
        if ((grid.Options.Trip is null ? before : Newton.Solve(this, before)) is { } unknowns)
        {
            Drift = unknowns[grid.Reference];
            Equilibrium = StateOf(unknowns, grid.Options.Damping > 0 ? Drift / grid.Options.Damping : 0);
        }
    }

    public SwingEquations Swing { get; }

    /// <summary>(Pm − Pe)/M at the equilibrium, which is the same for all machines.</summary>
    public double Drift { get; }

    public override IVectorField Field => Swing;

    public override double[]? Equilibrium { get; }

    public override Integrator NewIntegrator() => Swing.NewIntegrator();

    public override double[] StateAt(ReadOnlySpan<double> machines, double[]? earlier) => machines.ToArray();

    public double[] Residuals(double[] point)
    {
        var rates = new double[2 * point.Length];
        Swing.Evaluate(StateOf(point, speed: 0), rates);
        return [.. _machines.Select(k => IsHeld(k) ? 0 : rates[point.Length + k] - point[Grid.Reference])];
    }

    public IEnumerable<Entry<double>> Jacobian(double[] point)
    {
        var state = StateOf(point, speed: 0);
        return _machines.SelectMany(i =>
        {
            var slopes = new double[point.Length];
            Swing.Differentiate(point.Length + i, state, _machines, slopes);
            slopes[Grid.Reference] = -1;
            return IsHeld(i) ? [new(i, i, 1)] : slopes.Select((slope, j) => new Entry<double>(i, j, slope));
        });
    }

    // An infinite reference holds the common acceleration at 0.
    private bool IsHeld(int machine) => Grid.Machines[machine].IsInfinite;

    private double[] StateOf(double[] unknowns, double speed) =>
    [
        .. unknowns.Select((angle, k) => k == Grid.Reference ? Grid.Machines[k].Angle : angle),
        .. unknowns.Select(_ => speed),
    ];
}
