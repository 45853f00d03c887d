using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>
/// An object with a fixed set of keys. A missing object is an empty one, and a key set to null is missing.
/// </summary>
internal readonly struct Section
{
    private readonly ObjectNode? _node;

    public Section(ObjectNode? node, string[] keys)
    {
        _node = node;
        foreach (var (key, _) in node?.Fields ?? [])
        {
            if (!keys.Contains(key.Name))
            {
                throw key.Place.Error($"unknown key {key}.{Hint(key.Name, keys)}");
            }
        }
    }

    public Section(Field? field, string[] keys)
        : this(ObjectOf(field), keys)
    {
    }

    public Field? this[string key] =>
        _node?.Find(key) is { Value: not ScalarNode { IsNull: true } } field ? field : null;

    /// <summary>The fields of an object whose keys the user chooses.</summary>
    public static IReadOnlyList<Field> FieldsOf(Field? field) => ObjectOf(field)?.Fields ?? [];

    /// <summary>The items of a list. One item may stand without its brackets.</summary>
    public static IReadOnlyList<Node> ItemsOf(Field? field) => field?.Value switch
    {
        null => [],
        ListNode list => list.Items,
        var single => [single],
    };

    private static ObjectNode? ObjectOf(Field? field) =>
        field is var (key, value) ? value as ObjectNode ?? value.AsObject(key.ToString()) : null;

    private static string Hint(string name, string[] keys) => name switch
    {
        ['\'' or '‘' or '“' or '„', ..] => " Keys take straight double quotes (\"), or none.",
        _ when keys.Contains(name.Split('.')[0]) =>
            " A dot inside quotes is part of the key: nest the objects, or drop the quotes.",
        _ => Spelling.SuggestOrList(name, keys),
    };
}
