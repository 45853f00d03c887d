using System.Text.Json;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>A value in a <see cref="JsonFile"/>. Asking it for what it is not gives an error that names its place.</summary>
internal readonly struct JsonPlace(JsonFile file, JsonElement value)
{
    public bool IsNull => value.ValueKind == JsonValueKind.Null;

    /// <summary>The number of items in a list.</summary>
    public int Length => Expect(JsonValueKind.Array, "a list").GetArrayLength();

    /// <summary>A member that must be there.</summary>
    public JsonPlace this[string key] => Optional(key) ?? throw Error($"this object lacks the key \"{key}\"");

    public JsonPlace? Optional(string key) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out var member) ? new JsonPlace(file, member) : null;

    /// <summary>Refuses any other key: a misspelt claim must not pass as if it had been checked.</summary>
    public JsonPlace WithKeys(params ReadOnlySpan<string> keys)
    {
        foreach (var (key, member) in Members())
        {
            if (!keys.Contains(key))
            {
                throw member.Error($"the key \"{key}\" is unknown here; expected one of {string.Join(", ", keys)}");
            }
        }

        return this;
    }

    public IEnumerable<(string Key, JsonPlace Value)> Members()
    {
        var owner = file;
        return Expect(JsonValueKind.Object, "an object").EnumerateObject().Select(member => (member.Name, new JsonPlace(owner, member.Value)));
    }

    public IEnumerable<JsonPlace> Items()
    {
        var owner = file;
        return Expect(JsonValueKind.Array, "a list").EnumerateArray().Select(item => new JsonPlace(owner, item));
    }

    public string Text() => Expect(JsonValueKind.String, "a string").GetString()!;

    public bool Boolean() => value.ValueKind == JsonValueKind.True || Expect(JsonValueKind.False, "true or false").GetBoolean();

    public double Number() => Expect(JsonValueKind.Number, "a number").TryGetDouble(out var number) && double.IsFinite(number)
        ? number
        : throw Error("this number is too large for double precision");

    /// <summary>A list of two numbers.</summary>
    public (double Low, double High) Pair() =>
        Length == 2 && Items().ToArray() is [var low, var high] ? (low.Number(), high.Number()) : throw Error("expected a list of two numbers");

    /// <summary>An error for a value that no model could make sense of.</summary>
    public InputException Error(string cause) => file.Error(file.OffsetOf(value), cause);

    /// <summary>An error for a well-formed value that does not fit the model or the other files.</summary>
    public MismatchException Mismatch(string cause) => new(Error(cause).Message);

    private JsonElement Expect(JsonValueKind kind, string what) => value.ValueKind == kind ? value : throw Error($"expected {what}");
}
