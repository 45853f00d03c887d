namespace ActorControl.Grids.Dynamics;

/// <summary>
/// One bolted fault, during which the machines follow the classical model. It is simulated once, as far as it is asked
/// for, and gives the state at any clearing time. It is for one thread at a time.
/// </summary>
internal sealed class FaultRun
{
    /// <summary>The states are kept so many times a second. That is often enough to unwrap the bus angles.</summary>
    public const int SamplesPerSecond = 1000;

    /// <summary>No fault is followed for longer, in seconds. Protection acts well before.</summary>
    public const double Longest = 3;

    private readonly PostFaultSystem _after;
    private readonly Motion _motion;
    private readonly List<double[]> _samples;

    /// <param name="before">The network before the fault.</param>
    /// <param name="bus">The position of the faulted bus.</param>
    /// <param name="after">The system whose states are wanted.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    public FaultRun(ReducedNetwork before, int bus, PostFaultSystem after, CancellationToken cancellation)
    {
        var faulted = before.Equations(bus);
        (_after, _motion) = (after, new Motion(faulted, faulted.NewIntegrator(), cancellation));
        _samples = [WithoutFault(after)];
    }

    /// <summary>The state at a clearing time of 0.</summary>
    public static double[] WithoutFault(PostFaultSystem after) => after.StateAt(
        [.. after.Grid.Machines.Select(machine => machine.Angle), .. after.Grid.Machines.Select(_ => 0.0)],
        earlier: null);

    /// <summary>The state at a clearing after so many samples.</summary>
    public double[] Sample(int count)
    {
        while (_samples.Count <= count)
        {
            _samples.Add(Continued(_samples[^1], 1.0 / SamplesPerSecond));
        }

        return _samples[count];
    }

    public double[] StateAt(double seconds)
    {
        var count = (int)(seconds * SamplesPerSecond);
        return Continued(Sample(count), seconds - ((double)count / SamplesPerSecond));
    }

    private double[] Continued(double[] state, double seconds)
    {
        _motion.Start(state.AsSpan(0, 2 * _after.Grid.Machines.Length));
        _motion.Advance(seconds);
        return _after.StateAt(_motion.State, state);
    }
}
