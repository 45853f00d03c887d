using ActorControl.Algebra;
using ActorControl.Models.Syntax;

namespace ActorControl.Models.Reading;

/// <summary>Reads a limit: one number L for [−L, L], or a list of two ends, either of which may be infinite.</summary>
internal static class LimitsReader
{
    /// <summary>An irrational end is rounded inwards.</summary>
    public static Limits Read(Field field, string kind, ExpressionReader reader)
    {
        if (field.Value is not ListNode list)
        {
            var limit = reader.Constant(field).Value.Low;
            return limit > 0
                ? new Limits(-limit, limit)
                : throw field.Value.Place.Error(
                    $"a {kind} must be positive, but is {field.Value.Description}. For other ends, write [low, high].");
        }

        if (list.Items is not [var low, var high])
        {
            throw list.Place.Error(
                $"a {kind} is one number, or a list of two as in [0, 10]. For an open end, write inf or -inf.");
        }

        Interval? End(Node end, string sign) =>
            IsOpen(end, sign) ? null : reader.Constant(field with { Value = end }).Value;
        var limits = new Limits(End(low, "-")?.High, End(high, "")?.Low);
        return limits.Low >= limits.High
            ? throw list.Place.Error($"the {kind} of {field.Key} is {limits}. Give the lower end first.")
            : limits;
    }

    private static bool IsOpen(Node end, string sign)
    {
        string[] words = ["inf", "infinity", "∞"];
        bool IsInfinity(string text) => words.Any(word => text.Equals(sign + word, StringComparison.OrdinalIgnoreCase));
        return end is ScalarNode scalar && (scalar.IsNull || IsInfinity(scalar.Text.Trim().TrimStart('+')));
    }
}
