namespace ActorControl.Control.Simulation;

/// <summary>How much control a simulated run used, as seen at its samples.</summary>
internal static class InputUse
{
    /// <summary>The largest magnitude of any input.</summary>
    public static double PeakInput(this Trajectory trajectory) =>
        trajectory.Inputs.SelectMany(inputs => inputs).Select(Math.Abs).DefaultIfEmpty().Max();

    /// <summary>The integral over time of the sum of the squared inputs, by the trapezoidal rule.</summary>
    public static double InputEnergy(this Trajectory trajectory)
    {
        var power = trajectory.Inputs.Select(inputs => inputs.Sum(input => input * input)).ToArray();
        return Enumerable.Range(1, Math.Max(0, power.Length - 1))
            .Sum(k => (trajectory.Times[k] - trajectory.Times[k - 1]) * (power[k] + power[k - 1]) / 2);
    }
}
