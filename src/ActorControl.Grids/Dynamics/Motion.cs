using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Grids.Dynamics;

/// <summary>Follows one set of equations from any state, on one thread.</summary>
internal sealed class Motion(IVectorField field, Integrator integrator, CancellationToken cancellation)
{
    /// <summary>Real machines take a few hundred steps a second.</summary>
    private const int MostStepsPerSecond = 200_000, SpareSteps = 1_000;

    public ReadOnlySpan<double> State => integrator.State;

    /// <summary>Errors count against 1 rad and 1 rad/s, however near 0 a state is.</summary>
    public void Start(ReadOnlySpan<double> state) => integrator.Start(state, negligible: 1);

    /// <exception cref="InputException">The equations move too fast to follow.</exception>
    public void Advance(double seconds)
    {
        integrator.StepsLeft = SpareSteps + (long)(MostStepsPerSecond * seconds);
        if (integrator.Advance(field, seconds, cancellation) != Progress.Arrived)
        {
            throw new InputException(
                "The machines swing too fast to simulate. Check H, X'd and MBASE, which are on each machine's base.");
        }
    }
}
