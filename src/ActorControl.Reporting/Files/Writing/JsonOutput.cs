using System.Text.Encodings.Web;
using System.Text.Json;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>What all our JSON files have in common when they are written.</summary>
internal static class JsonOutput
{
    /// <summary>
    /// Options that leave <c>+</c> and names in any script readable. These files are never embedded in HTML.
    /// </summary>
    public static JsonWriterOptions Compact { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

    /// <summary>Writes one object that starts with its format version.</summary>
    public static void Write(Stream stream, int format, Action<Utf8JsonWriter> writeMembers)
    {
        using var json = new Utf8JsonWriter(stream, Compact with { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("format", format);
        writeMembers(json);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    public static void WriteObject(this Utf8JsonWriter json, string key, Action writeMembers)
    {
        json.WriteStartObject(key);
        writeMembers();
        json.WriteEndObject();
        json.FlushIfLong();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes an object of numbers.</summary>
    public static void WriteNumbers(
        this Utf8JsonWriter json, string key, IEnumerable<(string Name, double Value)> numbers)
    {
        json.WriteStartObject(key);
        foreach (var (name, value) in numbers)
        {
            json.WriteFinite(name, value);
            json.FlushIfLong();
        }

        json.WriteEndObject();
    }

    /// <summary>
    /// Writes the shortest text that reads back as the same double, or null for an overflow, which JSON cannot hold.
    /// </summary>
    public static void WriteFinite(this Utf8JsonWriter json, string key, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(key, value);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    /// <summary>Writes <c>reason</c> and <c>notes</c>, each only if there is something to say.</summary>
    public static void WriteRemarks(this Utf8JsonWriter json, string? reason, ImmutableArray<string> notes)
    {
        if (reason is not null)
        {
            json.WriteString("reason", reason);
        }

        if (!notes.IsEmpty)
        {
            json.WriteArray("notes", notes, json.WriteStringValue);
        }
    }

    /// <summary>Writes <c>floor</c>, unless it is 0.</summary>
    public static void WriteFloor(this Utf8JsonWriter json, double floor)
    {
        if (floor > 0)
        {
            json.WriteNumber("floor", floor);
        }
    }

    /// <summary>Writes <c>offset</c>, if the subsystem has named inputs.</summary>
    public static void WriteOffsets(this Utf8JsonWriter json, Subsystem subsystem)
    {
        if (subsystem.Inputs.Any(input => input.IsNamed))
        {
            var named = subsystem.Inputs.Where(input => input.IsNamed);
            json.WriteNumbers("offset", named.Select(input => (input.Name, input.Offset)));
        }
    }

    /// <summary>The writer keeps everything in memory until it is flushed.</summary>
    public static void FlushIfLong(this Utf8JsonWriter json)
    {
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }
}
