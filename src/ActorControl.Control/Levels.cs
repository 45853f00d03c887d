namespace ActorControl.Control;

/// <summary>The one test of a simulated value against its level, for redesigns and reports alike.</summary>
internal static class Levels
{
    // A smaller excess is taken for the integrator's error.
    private const double ExcessAllowance = 1 + 1e-6;

    /// <summary>A value that is not a number exceeds every level.</summary>
    public static bool IsExceeded(double value, double level) => !(value <= level * ExcessAllowance);
}
