using ActorControl.Grids.Dynamics;

namespace ActorControl.Grids;

/// <summary>The first loss of stability as the clearing time grows, in seconds.</summary>
/// <param name="Stable">The last time found stable; 0 if there is none.</param>
/// <param name="Unstable">The next time tried; null if even the longest fault is survived.</param>
internal sealed record CriticalTime(double Stable, double? Unstable);

/// <summary>The machines' angles from the reference, in radians, at one time since the fault began.</summary>
internal sealed record SwingSample(double Time, ImmutableArray<double> Angles);

/// <summary>Tries clearing times for one fault. Stable means that no machine slips a pole.</summary>
internal sealed class ClearingSimulation(PostFaultSystem system, FaultRun fault, CancellationToken cancellation)
{
    /// <summary>For how long after clearing the grid is watched, in seconds.</summary>
    public const double Horizon = 5;

    /// <summary>Times are tried in ticks of 0.1 ms: first in strides, and then by bisection.</summary>
    private const int TicksPerSecond = 10_000, Stride = 200;

    /// <summary>A slipped pole does not come back, so few looks are enough. A curve needs more.</summary>
    private const int Looks = 25, CurvePoints = 250;

    private readonly Motion _motion = new(system.Field, system.NewIntegrator(), cancellation);

    public CriticalTime FindCriticalTime()
    {
        var (stable, unstable) = (0, 0);
        while (IsStable(Seconds(unstable)))
        {
            (stable, unstable) = (unstable, unstable + Stride);
            if (Seconds(stable) >= FaultRun.Longest)
            {
                return new(FaultRun.Longest, Unstable: null);
            }
        }

        while (unstable - stable > 1)
        {
            var middle = (stable + unstable) / 2;
            (stable, unstable) = IsStable(Seconds(middle)) ? (middle, unstable) : (stable, middle);
        }

        return new(Seconds(stable), Seconds(unstable));
    }

    /// <summary>Whether the machines never spread by 2π beyond their equilibrium, and end within π of it.</summary>
    public bool IsStable(double clearing)
    {
        if (system.Equilibrium is null)
        {
            return false;
        }

        _motion.Start(fault.StateAt(clearing));
        for (var look = 0; look < Looks && Spread() < Math.Tau; look++)
        {
            _motion.Advance(Horizon / Looks);
        }

        return Spread() < Math.PI;
    }

    /// <summary>The swings at the last stable time and at the first unstable one, where those exist.</summary>
    public ImmutableArray<(double, ImmutableArray<SwingSample>)> SwingsAround(CriticalTime time) =>
        [.. new[] { time.Stable, time.Unstable ?? time.Stable }.Distinct().Select(each => (each, Swing(each)))];

    private static double Seconds(int ticks) => (double)ticks / TicksPerSecond;

    /// <summary>The swing from the fault's start to the horizon, or until a pole has slipped.</summary>
    private ImmutableArray<SwingSample> Swing(double clearing)
    {
        const double Period = Horizon / CurvePoints;
        var during = Enumerable.Range(0, (int)Math.Ceiling(clearing / Period)).Select(k => k * Period).Append(clearing);
        List<SwingSample> samples = [.. during.Select(time => SampleOf(time, fault.StateAt(time)))];
        _motion.Start(fault.StateAt(clearing));
        for (var point = 1; point <= CurvePoints && Spread() < Math.Tau; point++)
        {
            _motion.Advance(Period);
            samples.Add(SampleOf(clearing + (point * Period), _motion.State.ToArray()));
        }

        return [.. samples];
    }

    private SwingSample SampleOf(double time, double[] state) =>
        new(time, [.. system.Grid.Machines.Select((_, k) => state[k] - state[system.Grid.Reference])]);

    private double Spread()
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var (k, machine) in system.Grid.Machines.Index())
        {
            var offset = _motion.State[k] - (system.Equilibrium?[k] ?? machine.Angle);
            (least, most) = (Math.Min(least, offset), Math.Max(most, offset));
        }

        return most - least;
    }
}
