using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Writing;

/// <summary>One key of a model file, which can be written as commented HOCON or as plain JSON.</summary>
/// <param name="Key">A name that needs no quotes.</param>
/// <param name="Value">A number, a string, a list of names, or a list of settings.</param>
/// <param name="Comment">What it means.</param>
internal sealed partial record Setting(string Key, object Value, string? Comment = null)
{
    private const int LineWidth = 100;

    /// <summary>Keeps a model readable, and is still far finer than any grid's data.</summary>
    private const string NumberFormat = "G12";

    private static readonly JsonWriterOptions JsonOptions =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Setting Block(string key, IEnumerable<Setting> members, string? comment = null) =>
        new(key, members.ToArray(), comment);

    public static string Numeral(double value) =>
        (value + 0.0).ToString(NumberFormat, CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>The members as a whole file.</summary>
    public string ToJson()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, JsonOptions))
        {
            WriteValue(json);
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length) + "\n";
    }

    /// <summary>The comment and the members as a whole file.</summary>
    public string ToHocon()
    {
        var text = new StringBuilder();
        WriteComment(text, indent: "");
        Array.ForEach((Setting[])Value, member => member.Write(text.Append('\n'), indent: ""));
        return text.ToString();
    }

    private void WriteValue(Utf8JsonWriter json)
    {
        switch (Value)
        {
            case Setting[] members:
                json.WriteStartObject();
                foreach (var member in members)
                {
                    json.WritePropertyName(member.Key);
                    member.WriteValue(json);
                }

                json.WriteEndObject();
                break;
            default:
                json.WriteRawValue(Literal());
                break;
        }
    }

    private string Literal() => Value switch
    {
        double number => Numeral(number),
        string[] names => $"[{string.Join(", ", names.Select(name => $"\"{name}\""))}]",
        _ => $"\"{JsonEncodedText.Encode((string)Value, JsonOptions.Encoder)}\"",
    };

    private void WriteComment(StringBuilder text, string indent)
    {
        foreach (var line in Comment?.Split('\n') ?? [])
        {
            text.Append(indent).Append("# ").Append(Printable.Of(line)).Append('\n');
        }
    }

    private void Write(StringBuilder text, string indent)
    {
        WriteComment(text, indent);
        text.Append(indent).Append(Key);
        if (Value is Setting[] members)
        {
            text.Append(" {\n");
            Array.ForEach(members, member => member.Write(text, indent + "  "));
            text.Append(indent).Append("}\n");
        }
        else if (Value is string { Length: > LineWidth } sum && Key != "name")
        {
            text.Append(" = \"\"\"").AppendJoin($"\n{indent}    ", Lines().Matches(sum)).Append("\"\"\"\n");
        }
        else
        {
            text.Append(" = ").Append(Literal()).Append('\n');
        }
    }

    /// <summary>As much of a sum as fits a line, up to a sign that stands outside a function's parentheses.</summary>
    [GeneratedRegex(@"\S.{0,99}(?= [+-] [^()]*(?:\(|$)|$)|\S.*")]
    private static partial Regex Lines();
}
