using ActorControl.Models.Text;

namespace ActorControl.Models.Syntax;

/// <summary>A value in a model file, with the place where it starts.</summary>
internal abstract class Node(Place place)
{
    public Place Place => place;

    /// <summary>What an error calls this value.</summary>
    public abstract string Description { get; }

    /// <summary>Whether the two say the same, wherever they stand.</summary>
    public abstract bool Repeats(Node other);

    public ObjectNode AsObject(string what) =>
        this as ObjectNode ?? throw place.Error($"{what} must be an object in {{ }}, but is {Description}.");

    public ScalarNode AsScalar(string what) =>
        this as ScalarNode ?? throw place.Error($"{what} must be a single value, but is {Description}.");
}

/// <summary>How a single value was written.</summary>
internal enum Quoting
{
    None,

    /// <summary>In quotes, between which a backslash starts an escape.</summary>
    Escaped,

    /// <summary>In triple quotes, or given by code: every character stands for itself.</summary>
    Verbatim,
}

/// <summary>A number, word or string. Its place is that of its first character, inside any quotes.</summary>
internal sealed class ScalarNode(Place place, string text, Quoting quoting) : Node(place)
{
    public string Text => text;

    public bool IsNull => quoting == Quoting.None && text == "null";

    public override string Description => Printable.Quote(text);

    public override bool Repeats(Node other) => other is ScalarNode scalar && scalar.Text == text;

    /// <summary>Where a character of <see cref="Text"/> stands in the source.</summary>
    public Place PlaceOf(int index)
    {
        var (source, offset) = (Place.Source.Text, Place.Offset);
        for (var i = 0; i < index; i++)
        {
            offset += quoting != Quoting.Escaped || source[offset] != '\\' ? 1 : source[offset + 1] == 'u' ? 6 : 2;
        }

        return Place with { Offset = offset };
    }
}

/// <summary>Values in square brackets.</summary>
internal sealed class ListNode(Place place) : Node(place)
{
    public List<Node> Items { get; } = [];

    public override string Description => "a list";

    public override bool Repeats(Node other) =>
        other is ListNode list
            && list.Items.Count == Items.Count
            && Items.Zip(list.Items).All(pair => pair.First.Repeats(pair.Second));
}

/// <summary>A key with its place.</summary>
internal readonly record struct Key(string Name, Place Place)
{
    public override string ToString() => Printable.Quote(Name);
}

/// <summary>A key and its value.</summary>
internal readonly record struct Field(Key Key, Node Value);

/// <summary>Fields in the order of their first appearance.</summary>
internal sealed class ObjectNode(Place place) : Node(place)
{
    // Most objects have two or three fields, and an index for each would double the tree's memory.
    private const int LargestUnindexed = 8;

    private readonly List<Field> _fields = new(capacity: 0);
    private Dictionary<string, int>? _index;

    public IReadOnlyList<Field> Fields => _fields;

    public override string Description => "an object";

    public Field? Find(string name) => IndexOf(name) is >= 0 and var at ? _fields[at] : null;

    /// <summary>Adds a field, or replaces the value of the one that has this key.</summary>
    public void Set(Key key, Node value)
    {
        if (IndexOf(key.Name) is >= 0 and var at)
        {
            _fields[at] = _fields[at] with { Value = value };
            return;
        }

        _fields.Capacity = Math.Max(_fields.Capacity, _fields.Count < 2 ? _fields.Count + 1 : 0);
        _index?.Add(key.Name, _fields.Count);
        _fields.Add(new Field(key, value));
        if (_index is null && _fields.Count > LargestUnindexed)
        {
            _index = _fields.Index().ToDictionary(field => field.Item.Key.Name, field => field.Index);
        }
    }

    public override bool Repeats(Node other) =>
        other is ObjectNode node && node._fields.Count == _fields.Count
        && _fields.All(field => node.Find(field.Key.Name)?.Value.Repeats(field.Value) == true);

    private int IndexOf(string name)
    {
        if (_index is not null)
        {
            return _index.GetValueOrDefault(name, -1);
        }

        var at = _fields.Count - 1;
        while (at >= 0 && _fields[at].Key.Name != name)
        {
            at--;
        }

        return at;
    }
}
