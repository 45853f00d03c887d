using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// The grid once the fault is cleared, which all faults with the same trip share. Its state starts with the machines'
/// angles and then their speeds, in a frame that turns at the synchronous speed.
/// </summary>
internal abstract class PostFaultSystem(Grid grid, ReducedNetwork network)
{
    public Grid Grid => grid;

    public abstract IVectorField Field { get; }

    /// <summary>A state in which the angles keep their differences; null if none is found.</summary>
    public abstract double[]? Equilibrium { get; }

    protected ReducedNetwork Network => network;

    /// <param name="grid">The grid, whose options name the model and the trip.</param>
    /// <param name="before">Its network before the fault.</param>
    /// <exception cref="InputException">The trip is not possible, or the model does not suit the grid.</exception>
    public static PostFaultSystem Of(Grid grid, ReducedNetwork before)
    {
        var branches = grid.Options.Trip?.Open(grid.Case) ?? grid.Case.Branches;
        var network = grid.Options.Trip is null ? before : new ReducedNetwork(grid, branches);
        return grid.Options.Model == GridModel.Classical
            ? new ClassicalSystem(grid, network)
            : new PreservingSystem(grid, network, branches);
    }

    /// <summary>An integrator that suits the field, for one thread.</summary>
    public abstract Integrator NewIntegrator();

    /// <summary>The state at a clearing.</summary>
    /// <param name="machines">The machines' angles and speeds then.</param>
    /// <param name="earlier">
    /// The state at a slightly earlier clearing, from which angles continue; null at time 0.
    /// </param>
    public abstract double[] StateAt(ReadOnlySpan<double> machines, double[]? earlier);
}
