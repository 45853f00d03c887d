namespace ActorControl.Control.Coordination;

/// <summary>How a <see cref="GradientNegotiation"/> trades rounds for effort.</summary>
internal sealed record Pace
{
    // From this many subsystems on, their kinks average out, and one round shows whether the total still falls.
    private const int ManySubsystems = 50;

    // Higher levels that promise less than this share of the effort are not worth the patient pace.
    private const double NegligiblePull = 0.01;

    /// <summary>
    /// Averages over many rounds, and follows the narrow valleys that decide a small network's effort.
    /// </summary>
    private static readonly Pace Patient = new()
    {
        Window = 8,
        LeastGain = 0.01,
        Shrink = 0.5,
        LeastStep = 0.04,
        ShapeStep = 0.15,
        Momentum = 0.75,
        ScaleMemory = 0.9,
    };

    /// <summary>Ends about a percent above <see cref="Patient"/>, after a quarter of the rounds.</summary>
    private static readonly Pace Brisk = new()
    {
        Window = 1,
        LeastGainPerStep = 0.04,
        Shrink = 0.6,
        LeastStep = 0.12,
        ShapeStep = 0.18,
        Momentum = 0.3,
        ScaleMemory = 0.6,
        SettledGain = 0.004,
        Setback = 0.5,
    };

    /// <summary>The number of rounds whose efforts are compared with those of as many before.</summary>
    public required int Window { get; init; }

    /// <summary>The share of the effort that a window must gain for the step to hold.</summary>
    public double LeastGain { get; init; }

    /// <summary>What a step of 1 adds to <see cref="LeastGain"/>. A steady slope then holds a short step too.</summary>
    public double LeastGainPerStep { get; init; }

    /// <summary>The factor on the step after a window that gained less.</summary>
    public required double Shrink { get; init; }

    /// <summary>The step below which the search for less effort ends.</summary>
    public required double LeastStep { get; init; }

    /// <summary>
    /// The first step of a shape, where a level's is 1: levels cross orders of magnitude, and shapes do not.
    /// </summary>
    public required double ShapeStep { get; init; }

    /// <summary>The share of a subsystem's last move that its next one keeps.</summary>
    public required double Momentum { get; init; }

    /// <summary>The share of a gradient's size that is remembered a round later.</summary>
    public required double ScaleMemory { get; init; }

    /// <summary>A subsystem stays where it is if its move promises less than this share of the mean effort.</summary>
    public double SettledGain { get; init; }

    /// <summary>
    /// A move is taken back if it raises an effort by this share of itself and of the first mean effort.
    /// </summary>
    public double Setback { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The pace for the first round's reports. Only shapes settle quickly: levels have orders of magnitude to cross,
    /// and a verdict depends on a rescue.
    /// </summary>
    public static Pace For(IReadOnlyList<SubsystemReport> reports) =>
        reports.All(report => report.IsFeasible)
        && reports.Count(report => report.IsDisturbed) >= ManySubsystems
        && PullOnLevels(reports) <= NegligiblePull * reports.Sum(report => report.Effort)
            ? Brisk
            : Patient;

    /// <summary>The effort that a unit of headroom would save, summed over the subsystems where it saves any.</summary>
    private static double PullOnLevels(IReadOnlyList<SubsystemReport> reports)
    {
        var slopes = new double[reports.Count];
        foreach (var (subsystem, gradient) in reports.SelectMany(report => report.Sensitivities))
        {
            slopes[subsystem] += gradient.FirstOrDefault();
        }

        return slopes.Sum(slope => Math.Max(0, -slope));
    }
}
