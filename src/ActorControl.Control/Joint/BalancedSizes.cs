using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Control.Joint;

/// <summary>
/// Sizes of the states in which two subsystems that drive each other do so equally. Typical sizes fall with the
/// distance from the disturbance, but without control a wave does not: its energy is what stays.
/// </summary>
internal static class BalancedSizes
{
    /// <summary>The typical sizes with one factor for each subsystem, spread along a spanning tree.</summary>
    public static double[] Of(JointNetwork network)
    {
        var (subsystems, sizes) = (network.Model.Subsystems, network.Sizes.ToArray());
        var tangents = network.Whole.WithTangents().Dynamics;
        double Drive(Subsystem source, Subsystem target) => (
            from driven in target.States
            from driver in source.States
            select Math.Abs(tangents[driven][Monomial.Of(driver)].ToDouble()) * sizes[driver] / sizes[driven]).Max();

        var isReached = new bool[subsystems.Length];
        foreach (var root in subsystems.OrderByDescending(
            subsystem => subsystem.States.Any(state => network.Start[state] != 0)))
        {
            var queue = new Queue<Subsystem>(isReached[root.Index] ? [] : [root]);
            isReached[root.Index] = true;
            while (queue.TryDequeue(out var near))
            {
                foreach (var far in near.Neighbours.Where(index => !isReached[index])
                    .Select(index => subsystems[index]))
                {
                    if (Math.Sqrt(Drive(near, far) / Drive(far, near)) is var factor && double.IsNormal(factor))
                    {
                        Array.ForEach([.. far.States.Except(near.States)], state => sizes[state] *= factor);
                        isReached[far.Index] = true;
                        queue.Enqueue(far);
                    }
                }
            }
        }

        return sizes;
    }
}
