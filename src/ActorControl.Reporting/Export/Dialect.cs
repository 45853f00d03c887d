using System.Globalization;
using ActorControl.Models;

namespace ActorControl.Reporting.Export;

/// <summary>How a language spells the few things that straight-line arithmetic needs.</summary>
internal sealed record Dialect
{
    public static Dialect C { get; } = new()
    {
        CommentMark = "//",
        Declaration = "const double ",
        Terminator = ";",
        Element = (array, k) => $"{array}[{k}]",
        Function = name => name is "abs" or "min" or "max" ? $"f{name}" : name,
        FalseUnless = condition => $"if (!({condition})) return 0;",
    };

    /// <summary>Powers go through math.pow, because ** turns a negative base into a complex number.</summary>
    public static Dialect Python { get; } = new()
    {
        CommentMark = "#",
        Continuation = " \\",
        Element = (array, k) => $"{array}[{k}]",
        Function = name => name is "abs" or "min" or "max" ? name : $"math.{name}",
        FalseUnless = condition => $"if not {condition}: return False",
    };

    public static Dialect Matlab { get; } = new()
    {
        CommentMark = "%",
        Terminator = ";",
        Continuation = " ...",
        HandleMark = "@",
        Element = (array, k) => $"{array}({k + 1})",
        Function = name => name is "pow" ? "power" : name,
        FalseUnless = condition => $"if ~({condition}), inside = false; return; end",
    };

    /// <summary>Starts a comment that runs to the end of the line.</summary>
    public required string CommentMark { get; init; }

    /// <summary>Stands before the name of a new local value.</summary>
    public string Declaration { get; init; } = "";

    /// <summary>Ends a statement.</summary>
    public string Terminator { get; init; } = "";

    /// <summary>Ends a line whose statement goes on.</summary>
    public string Continuation { get; init; } = "";

    /// <summary>Stands before a function that is passed to another.</summary>
    public string HandleMark { get; init; } = "";

    /// <summary>An array's element, counted from 0.</summary>
    public required Func<string, int, string> Element { get; init; }

    /// <summary>The language's name for a function of the model file.</summary>
    public required Func<string, string> Function { get; init; }

    /// <summary>A statement that returns false unless a condition holds, which none does for NaN.</summary>
    public required Func<string, string> FalseUnless { get; init; }

    /// <summary>The shortest literal that reads back to the same double. No language takes it for an integer.</summary>
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new InputException("The model has a number outside the limits of a double. Change the units.");
        }

        var text = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return text.AsSpan().ContainsAny('.', 'e') ? text : $"{text}.0";
    }

    public static string Numbers(IEnumerable<double> values) => string.Join(", ", values.Select(Number));
}
