using ActorControl.Models;

namespace ActorControl.Control.Simulation;

/// <summary>
/// The way from the subsystems to the actuators under sampled control, which delays inputs and loses some.
/// </summary>
internal sealed class InputChannel(SimulationOptions options)
{
    private readonly Queue<(double Due, int State, double Input)> _inTransit = new();
    private (double Sent, double Due) _latest = (double.NaN, 0);

    /// <summary>When the next input arrives; infinity if none is on its way.</summary>
    public double NextArrival => _inTransit.TryPeek(out var next) ? next.Due : double.PositiveInfinity;

    public void Send(double time, int state, double input)
    {
        if (_latest.Sent != time)
        {
            _latest = (time, options.Delay == 0 ? time : SampleClock.Clean(time + options.Delay));
        }

        if (!IsLost(time, state))
        {
            _inTransit.Enqueue((_latest.Due, state, input));
        }
    }

    /// <summary>Takes the next input, if it has arrived by the given time.</summary>
    public (int State, double Input)? Receive(double time) =>
        NextArrival <= time && _inTransit.Dequeue() is var next ? (next.State, next.Input) : null;

    /// <summary>A hash decides, so that the order in which inputs are sent does not matter.</summary>
    private bool IsLost(double time, int state)
    {
        var hash = Mix(Mix(Mix((ulong)options.Seed) ^ BitConverter.DoubleToUInt64Bits(time)) ^ (ulong)state);
        return Math.ScaleB(hash >> 11, -53) < options.Loss;
    }

    /// <summary>One step of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
