using System.Runtime.InteropServices;
using System.Text.Json;
using ActorControl.Models;

namespace ActorControl.Certificates.Files;

/// <summary>A value in a file. Asking it for what it is not gives an error that names its place.</summary>
/// <param name="part">The stretch of the file that is, or holds, the value.</param>
/// <param name="whole">That stretch, once it has been loaded.</param>
/// <param name="value">The value within <paramref name="whole"/>.</param>
internal readonly struct JsonPlace(JsonPart part, JsonElement whole = default, JsonElement value = default)
{
    public bool IsNull => Loaded().Value.ValueKind == JsonValueKind.Null;

    /// <summary>The number of items in a list.</summary>
    public int Length => SplitList?.Length ?? Expect(JsonValueKind.Array, "a list").Value.GetArrayLength();

    private JsonElement Value => value;

    private bool IsLoaded => value.ValueKind != JsonValueKind.Undefined;

    private JsonPart[]? SplitObject => part.Parts is [{ Key: not null }, ..] ? part.Parts : null;

    private JsonPart[]? SplitList => part.Parts is [{ Key: null }, ..] ? part.Parts : null;

    /// <summary>A member that must be there.</summary>
    public JsonPlace this[string key] => Optional(key) ?? throw Error($"this object lacks the key \"{key}\"");

    /// <summary>The same value, held in memory unless it is long, to save reading it for every question.</summary>
    public JsonPlace Loaded()
    {
        if (IsLoaded || part.Parts is not null)
        {
            return this;
        }

        var parsed = part.Parse();
        return new JsonPlace(part, parsed, parsed);
    }

    public JsonPlace? Optional(string key)
    {
        if (SplitObject is { } members)
        {
            return Find(members, key);
        }

        var self = Expect(JsonValueKind.Object, "an object");
        return self.Value.TryGetProperty(key, out var member) ? self.At(member) : null;
    }

    /// <summary>Refuses any other key: a misspelt claim must not pass as if it had been checked.</summary>
    public JsonPlace WithKeys(params ReadOnlySpan<string> keys)
    {
        var self = Loaded();
        foreach (var (key, member) in self.Members())
        {
            if (!keys.Contains(key))
            {
                throw member.Error($"the key \"{key}\" is unknown here; expected one of {string.Join(", ", keys)}");
            }
        }

        return self;
    }

    public IEnumerable<(string Key, JsonPlace Value)> Members()
    {
        if (SplitObject is { } members)
        {
            return members.Select(member => (member.Key!, new JsonPlace(member)));
        }

        var self = Expect(JsonValueKind.Object, "an object");
        return self.Value.EnumerateObject().Select(member => (member.Name, self.At(member.Value)));
    }

    public IEnumerable<JsonPlace> Items()
    {
        if (SplitList is { } items)
        {
            return items.Select(item => new JsonPlace(item).Loaded());
        }

        var self = Expect(JsonValueKind.Array, "a list");
        return self.Value.EnumerateArray().Select(self.At);
    }

    public string Text() => Expect(JsonValueKind.String, "a string").Value.GetString()!;

    public bool Boolean() => Loaded().Value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Error("expected true or false"),
    };

    public double Number()
    {
        var element = value.ValueKind == JsonValueKind.Number ? value : Expect(JsonValueKind.Number, "a number").Value;
        return element.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Error("this number is too large for double precision");
    }

    /// <summary>A list of numbers.</summary>
    public ImmutableArray<double> Numbers()
    {
        var self = Expect(JsonValueKind.Array, "a list of numbers");
        var numbers = ImmutableArray.CreateBuilder<double>(self.Value.GetArrayLength());
        foreach (var item in self.Value.EnumerateArray())
        {
            numbers.Add(self.At(item).Number());
        }

        return numbers.MoveToImmutable();
    }

    /// <summary>A list of two numbers.</summary>
    public (double Low, double High) Pair() => Length == 2 && Items().ToArray() is [var low, var high]
        ? (low.Number(), high.Number())
        : throw Error("expected a list of two numbers");

    /// <summary>An error for a value that no model could make sense of.</summary>
    public InputException Error(string cause)
    {
        var within = 0;
        if (IsLoaded)
        {
            JsonMarshal.GetRawUtf8Value(whole).Overlaps(JsonMarshal.GetRawUtf8Value(value), out within);
        }

        return part.Text.Error(part.Offset + within, cause);
    }

    /// <summary>An error for a well-formed value that does not fit the model or the other files.</summary>
    public MismatchException Mismatch(string cause) => new(Error(cause).Message);

    private static JsonPlace? Find(JsonPart[] members, string key) =>
        Array.Find(members, member => member.Key == key) is { } found ? new JsonPlace(found).Loaded() : null;

    private JsonPlace At(JsonElement inner) => new(part, whole, inner);

    private JsonPlace Expect(JsonValueKind kind, string what) =>
        Loaded() is var self && self.Value.ValueKind == kind ? self : throw Error($"expected {what}");
}
