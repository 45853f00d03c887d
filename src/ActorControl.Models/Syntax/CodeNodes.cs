using System.Globalization;
using ActorControl.Models.Text;

namespace ActorControl.Models.Syntax;

/// <summary>
/// Builds the tree of a model that has no file. Errors then name a value by its path, such as <c>initial.x</c>.
/// </summary>
internal sealed class CodeNodes(ObjectNode node, string path)
{
    public CodeNodes()
        : this(new ObjectNode(PlaceOf("model", "")), "")
    {
    }

    public ObjectNode Node => node;

    /// <summary>The object under a key, which is made if it is missing.</summary>
    public CodeNodes this[string key] => new(Child(key, place => new ObjectNode(place)), $"{path}{key}.");

    /// <summary>
    /// A double stands for the shortest decimal that reads back to it, so 0.1 is one tenth, as in a file.
    /// </summary>
    public static string Numeral(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public void Set(string key, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        node.Set(KeyOf(key), Scalar(key, text));
    }

    public void Set(string key, double value) => Set(key, Numeral(value));

    public void Set(string key, double low, double high)
    {
        var ends = new ListNode(KeyOf(key).Place) { Items = { Scalar(key, Numeral(low)), Scalar(key, Numeral(high)) } };
        node.Set(KeyOf(key), ends);
    }

    public void Append(string key, string text) =>
        Child(key, place => new ListNode(place)).Items.Add(Scalar(key, text));

    public CodeNodes AppendObject(string key)
    {
        var items = Child(key, place => new ListNode(place)).Items;
        var itemPath = $"{path}{key}.{items.Count}";
        var item = new ObjectNode(PlaceOf(itemPath, ""));
        items.Add(item);
        return new CodeNodes(item, itemPath + ".");
    }

    private static Place PlaceOf(string name, string text) => new(new SourceText(name, text, isFile: false), 0);

    private Key KeyOf(string key) => new(key ?? throw new ArgumentNullException(nameof(key)), PlaceOf(path + key, ""));

    private ScalarNode Scalar(string key, string text) => new(PlaceOf(path + key, text), text, Quoting.Verbatim);

    private T Child<T>(string name, Func<Place, T> create)
        where T : Node
    {
        var key = KeyOf(name);
        var child = node.Find(name)?.Value as T ?? create(key.Place);
        node.Set(key, child);
        return child;
    }
}
