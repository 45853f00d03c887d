using ActorControl.Certificates;
using ActorControl.Control.Joint;

namespace ActorControl.Protocol;

/// <summary>A subsystem withdrew its region, which failed the exact check.</summary>
internal sealed record RegionRefuted : Failure;

/// <summary>A subsystem withdrew its design, because the exact check found this claim false.</summary>
internal sealed record DesignRefuted(string Claim) : Failure;

/// <summary>Why the leader released no laws.</summary>
internal abstract record NetworkFailure : Failure
{
    /// <summary>The simulated time of the redesign that failed; null for the design at time 0.</summary>
    public double? RedesignTime { get; init; }

    /// <summary>These subsystems found no design.</summary>
    internal sealed record Infeasible(ValueList<string> Subsystems) : NetworkFailure;

    /// <summary>The comparison matrix was not proved to decay at the least rate.</summary>
    internal sealed record NotHurwitz : NetworkFailure;

    /// <summary>The joint policy found no design. See <see cref="JointOutcome"/>.</summary>
    internal sealed record NoJointDesign(JointObstacle Obstacle, double Share, string? Margin) : NetworkFailure;

    /// <summary>Every method failed, and the hurwitz policy proved this share of the disturbance.</summary>
    internal sealed record OnlyShare(double Share) : NetworkFailure;

    /// <summary>The exact check of the network found this claim false.</summary>
    internal sealed record Refuted(string Claim) : NetworkFailure;
}
