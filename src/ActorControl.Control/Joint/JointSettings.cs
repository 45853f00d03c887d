namespace ActorControl.Control.Joint;

/// <summary>The tolerances that the parts of the joint search share.</summary>
internal static class JointSettings
{
    /// <summary>
    /// The share by which the search stays inside each reach, limit and level, so that rounding cannot cross one.
    /// </summary>
    public const double Margin = 5e-4;

    /// <summary>
    /// The share that a lower bound gives up when it passes from a clique to the next, to leave its proof some room.
    /// </summary>
    public const double PieceMargin = 1e-5;

    /// <summary>The share of min-decay-rate that the search always aims above it.</summary>
    public const double RateMargin = 0.02;

    /// <summary>
    /// A sector that is narrower than this share of its middle is too nearly linear for its integral to help.
    /// </summary>
    public const double LeastIntegralWidth = 1e-3;

    /// <summary>A sector that is narrower than this is only the padding of an exact 0.</summary>
    public const double LeastWidth = 1e-90;
}
