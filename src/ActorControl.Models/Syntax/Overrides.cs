using System.Globalization;
using ActorControl.Models.Text;

namespace ActorControl.Models.Syntax;

/// <summary>Changes a parsed model as <c>--set KEY=VALUE</c> asks.</summary>
internal static class Overrides
{
    /// <summary>Applies one assignment. Errors in its value, now or later, start with the label.</summary>
    public static void Apply(ObjectNode root, string assignment, string label)
    {
        var scanner = new HoconScanner(new SourceText(label, assignment, isFile: false));
        var parser = new HoconParser(scanner, SizeLimits.Default);
        scanner.SkipSpace();
        var path = parser.ReadPath();
        scanner.SkipSpace();
        if (!scanner.Take('='))
        {
            throw scanner.Here.Error("expected KEY=VALUE, such as design.policy=hurwitz.");
        }

        // A shell has already taken the quotes off, so a bare value runs to the end, commas and all.
        scanner.SkipSpace();
        var isHocon = scanner.AtEnd || scanner.Next is '{' or '[' or '"';
        var value = isHocon ? parser.ReadValue(path.Count) : scanner.ReadRest();
        scanner.SkipSpace();
        if (!scanner.AtEnd)
        {
            throw scanner.Here.Error($"unexpected {scanner.Found} after the value.");
        }

        Set(root, [.. path], value);
    }

    /// <summary>
    /// The node with a value put at a path under it. Objects merge, and a number in the path picks an item of a list.
    /// </summary>
    private static Node Set(Node? node, ReadOnlySpan<Key> path, Node value)
    {
        if (path.IsEmpty)
        {
            return node is ObjectNode && value is ObjectNode changes
                ? changes.Fields.Aggregate(node, (merged, field) => Set(merged, [field.Key], field.Value))
                : value;
        }

        var key = path[0];
        if (node is ListNode list)
        {
            var isNumber = int.TryParse(key.Name, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
            var index = isNumber && number < list.Items.Count
                ? number
                : throw key.Place.Error(
                    $"{key} is not an item of this list, which has {list.Items.Count}, numbered from 0.");
            list.Items[index] = Set(list.Items[index], path[1..], value);
            return list;
        }

        var parent = node as ObjectNode ?? new ObjectNode(key.Place);
        parent.Set(key, Set(parent.Find(key.Name)?.Value, path[1..], value));
        return parent;
    }
}
