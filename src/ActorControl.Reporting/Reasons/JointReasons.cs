using ActorControl.Control.Joint;
using ActorControl.Models;
using ActorControl.Protocol;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>Why the joint policy found no design, in words.</summary>
internal static class JointReasons
{
    public static string Of(NetworkFailure.NoJointDesign failure) =>
        failure.Obstacle == JointObstacle.Margins ? OfMargins(failure.Margin, failure.Share)
        : failure.Share > 0 ? $"{Of(failure.Obstacle)} It certifies {Percent(failure.Share)} of the "
            + (failure.RedesignTime is null ? "disturbance." : "deviation at that time.")
        : Of(failure.Obstacle);

    private static string OfMargins(string? key, double share)
    {
        var what = key switch
        {
            null => "each margin at once",
            "design.sampled" => "the sample period plus the delay",
            _ => "it",
        };
        var cause = key is null ? "The margins bind together" : $"The margin that binds is {key}";
        return "There is a design for an ideal controller and plant, but none was found with the margins. "
            + cause + (share > 0 ? $": {Percent(share)} of {what} can be proved." : ", and no share was proved.");
    }

    private static string Of(JointObstacle obstacle) => obstacle switch
    {
        JointObstacle.TooLarge =>
            $"The network is too large for the joint policy, which takes up to {Number(ModelLimits.JointStates)} "
            + "states if they are sparsely linked, and about 60 if densely. Try design.policy = negotiated.",
        JointObstacle.NoSector =>
            "The joint policy needs every term to have a bounded slope at the equilibrium, and one has none.",
        JointObstacle.NotStabilised =>
            "The joint policy found no local laws under which even the smallest disturbance dies out at the rate "
            + "design.min-decay-rate. Try more inputs, or a lower rate.",
        JointObstacle.StartOutside =>
            "The joint policy found no set that holds the start, within the limits and the functions' domains.",
        _ => "The joint policy found a design in floating point, but no exact proof for it.",
    };
}
