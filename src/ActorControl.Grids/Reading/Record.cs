using System.Globalization;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Where one value stands in the text, without its quotes. An omitted one has no length.</summary>
internal readonly record struct Field(int Offset, int Length, bool IsQuoted = false);

/// <summary>The fields of one record or row, by position. Errors use the names in the format's manual.</summary>
internal sealed class Record(SourceText source, int start)
{
    private const int LongestQuote = 40;

    private readonly List<Field> _fields = [];

    public int Count => _fields.Count;

    public Place At => PlaceOf(0);

    private int End => Count > 0 ? _fields[^1].Offset + _fields[^1].Length : start;

    public void Add(Field field) => _fields.Add(Count < GridLimits.FieldsPerRecord
        ? field
        : throw At.Error($"this record has more than {GridLimits.FieldsPerRecord} fields. Is its end missing?"));

    public bool IsQuoted(int position) => position < Count && _fields[position].IsQuoted;

    public string Text(int position, string otherwise = "") =>
        Span(position) is { IsEmpty: false } text ? text.ToString() : otherwise;

    /// <param name="position">From 0.</param>
    /// <param name="name">The field's name.</param>
    /// <param name="otherwise">The value of an omitted field; null if it is required.</param>
    public double Number(int position, string name, double? otherwise = null)
    {
        var text = Span(position);
        if (text.IsEmpty)
        {
            return otherwise ?? throw Error(position, $"{name} is missing. Is the record cut off?");
        }

        // Fortran writes exponents with a D too.
        var numeral = text.ContainsAny('D', 'd') ? text.ToString().Replace('D', 'E').Replace('d', 'e') : text;
        var isNumber = double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && Math.Abs(value) <= GridLimits.Magnitude ? value
            : throw Refusal(position, name, isNumber ? "a number within ±1e12" : "a number");
    }

    public Complex Pair(int position, string real, string imaginary) =>
        new(Number(position, real, 0), Number(position + 1, imaginary, 0));

    public double Positive(int position, string name, double? otherwise = null) =>
        Number(position, name, otherwise) is >= 1 / GridLimits.Magnitude and var value
            ? value
            : throw Refusal(position, name, "positive");

    /// <summary>A positive number for which 0 means the default too.</summary>
    public double PositiveOr(int position, string name, double otherwise) =>
        Number(position, name, 0) == 0 ? otherwise : Positive(position, name);

    public int Whole(int position, string name, int least, int most, int? otherwise = null) =>
        Number(position, name, otherwise) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Refusal(position, name, $"a whole number from {least} to {most}");

    /// <summary>A status of 0 or 1, which is 1 if it is omitted.</summary>
    public bool IsInService(int position, string name) => Whole(position, name, 0, 1, 1) == 1;

    public InputException Error(int position, string cause) => PlaceOf(position).Error(cause);

    public InputException Refusal(int position, string name, string expected)
    {
        var text = Text(position) is { Length: > LongestQuote } all ? all[..LongestQuote] + "..." : Text(position);
        return Error(position, $"{name} must be {expected}, not '{text}'.");
    }

    private Place PlaceOf(int position) => new(source, position < Count ? _fields[position].Offset : End);

    private ReadOnlySpan<char> Span(int position) =>
        position < Count ? source.Text.AsSpan(_fields[position].Offset, _fields[position].Length).Trim() : [];
}
