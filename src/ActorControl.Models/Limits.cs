using ActorControl.Algebra;
using ActorControl.Models.Text;

namespace ActorControl.Models;

/// <summary>The values that a state or an input may take. A missing end is no limit.</summary>
internal readonly record struct Limits(Rational? Low, Rational? High)
{
    public bool IsNone => Low is null && High is null;

    /// <summary>
    /// Whether a value is inside. One that was written as a limit itself counts, whichever way it was rounded.
    /// </summary>
    public bool Admits(double value) => !(value < Low?.ToDouble() || value > High?.ToDouble());

    /// <summary>What both allow.</summary>
    public Limits Within(Limits other) =>
        new(Low is null || other.Low > Low ? other.Low : Low, High is null || other.High < High ? other.High : High);

    /// <summary>
    /// A value well inside, in place of one that is outside: the middle, or else the mirror image in the one limit.
    /// </summary>
    public double Inside(double outside) =>
        ((Low + High) / 2)?.ToDouble() ?? (2 * (Low ?? High ?? 0).ToDouble()) - outside;

    /// <summary>
    /// How far a value can move either way and stay inside; negative if it is outside, and null for any distance.
    /// </summary>
    public Rational? RoomAround(double centre)
    {
        var (down, up) = (Rational.FromDouble(centre) - Low, High - Rational.FromDouble(centre));
        return down is null || up < down ? up : down;
    }

    public override string ToString() => $"[{End(Low, "-inf")}, {End(High, "inf")}]";

    private static string End(Rational? end, string otherwise) =>
        end is { } value ? Printable.Number(value.ToDouble()) : otherwise;
}
