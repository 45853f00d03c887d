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

    /// <summary>The factor on a lag's T that covers what the exact check adds for the residuals.</summary>
    public const double LagPadding = 1.002;

    /// <summary>
    /// A lag's T is chosen for a rate this many times the target, so that a proof may claim a little more.
    /// </summary>
    public const double RateRoom = 1.25;

    /// <summary>
    /// A share rounded down to the digits that a verdict gives, so that it is proved as it is reported.
    /// </summary>
    public static double TwoDigitsOf(double share)
    {
        var digit = Math.Pow(10, Math.Floor(Math.Log10(share)) - 1);
        return Math.Floor(share / digit) * digit;
    }
}
