using System.Buffers;
using System.Globalization;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes trajectories and comparisons as RFC 4180 text, in UTF-8 with no byte-order mark.</summary>
internal static class CsvFiles
{
    private const string Time = "t";

    private static readonly SearchValues<char> Separators = SearchValues.Create("\",;\t\r\n");

    /// <summary>One row per sample, in the model's own coordinates.</summary>
    public static void WriteStates(Stream stream, NetworkModel model, Trajectory trajectory) => WriteSamples(
        stream, model.StateNames, trajectory.Times, (row, state) => trajectory.ValueAt(row, state, model.Equilibrium));

    /// <summary>One row per sample, and one column per input, its offset included.</summary>
    public static void WriteInputs(Stream stream, NetworkModel model, Trajectory trajectory)
    {
        var inputs = model.Subsystems.SelectMany(each => each.Inputs).OrderBy(input => input.Variable).ToArray();
        double ValueAt(int row, int k) => inputs[k].Offset + trajectory.Inputs[row][k];
        WriteSamples(stream, [.. inputs.Select(Wording.Label)], trajectory.Times, ValueAt);
    }

    public static void WriteComparison(Stream stream, Comparison comparison)
    {
        string[] swept = comparison.SweptQuantity is { } quantity ? [Text(quantity)] : [];
        WriteRows(stream,
        [
            [
                .. swept, "policy", "certified", "total_bound", "peak_input", "input_energy", "decay_rate",
                "rounds", "messages", "solves", "reason",
            ],
            .. comparison.Points.SelectMany(point => point.Outcomes.Select(outcome => (string[])
            [
                .. swept.Select(_ => Number(point.Value)), outcome.Policy.Name(),
                outcome.IsCertified ? "true" : "false", Number(outcome.TotalEffort),
                Number(outcome.PeakInput), Number(outcome.InputEnergy), Number(outcome.DecayRate),
                Number(outcome.Rounds), Number(outcome.Messages), Number(outcome.Solves), Text(outcome.Reason ?? ""),
            ])),
        ]);
    }

    public static void WriteLargestDisturbances(Stream stream, Comparison comparison) => WriteRows(stream,
    [
        ["policy", "largest_certified", "least_not_certified"],
        .. comparison.LargestDisturbances.Select(limit =>
            (string[])[limit.Policy.Name(), Number(limit.Certified), Number(limit.NotCertified)]),
    ]);

    /// <summary>A cell that a spreadsheet shows as text and never runs as a formula.</summary>
    public static string Text(string text)
    {
        var isFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        var inert = isFormula ? "'" + text : text;
        return inert.AsSpan().ContainsAny(Separators)
            ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }

    private static string Number(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";

    private static void WriteRows(Stream stream, IEnumerable<string[]> rows)
    {
        using var csv = Open(stream);
        foreach (var row in rows)
        {
            csv.WriteLine(string.Join(',', row));
        }
    }

    private static void WriteSamples(
        Stream stream, ImmutableArray<string> columns, ImmutableArray<double> times, Func<int, int, double> valueAt)
    {
        using var csv = Open(stream);

        // No state's name holds a space, so the new name cannot collide either.
        var names = columns.Select(name => Text(name == Time ? $"{Time} (state)" : name));
        csv.WriteLine(string.Join(',', names.Prepend(Time)));
        Span<char> digits = stackalloc char[32];
        for (var row = 0; row < times.Length; row++)
        {
            csv.Write(Number(times[row]));
            for (var column = 0; column < columns.Length; column++)
            {
                valueAt(row, column).TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
                csv.Write(',');
                csv.Write(digits[..length]);
            }

            csv.WriteLine();
        }
    }

    private static StreamWriter Open(Stream stream) =>
        new(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
}
