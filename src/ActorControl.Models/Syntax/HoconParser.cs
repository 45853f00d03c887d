using ActorControl.Models.Text;

namespace ActorControl.Models.Syntax;

/// <summary>
/// Parses HOCON, and so JSON, into a tree that remembers positions. Repeated objects merge; other repeats must agree.
/// </summary>
internal sealed class HoconParser(HoconScanner scanner, SizeLimits limits)
{
    private int _values;

    public static ObjectNode Parse(SourceText source, SizeLimits limits) =>
        new HoconParser(new HoconScanner(source), limits).ReadDocument();

    /// <summary>The parts of a dotted key.</summary>
    public List<Key> ReadPath()
    {
        var path = new List<Key>(1);
        do
        {
            CheckNesting(path.Count);
            path.Add(scanner.ReadKey());
        }
        while (scanner.Take('.'));
        return path;
    }

    public Node ReadValue(int depth)
    {
        CheckNesting(depth);
        CountValue();
        return scanner.Next switch
        {
            '{' => ReadObject(new ObjectNode(scanner.Here), depth),
            '[' => ReadList(depth),
            _ => scanner.ReadScalar(),
        };
    }

    private ObjectNode ReadDocument()
    {
        scanner.SkipSpace();
        var root = new ObjectNode(scanner.Here);
        if (scanner.Next == '[')
        {
            throw scanner.Here.Error("a model is an object with the key 'subsystems', but this is a list.");
        }

        if (scanner.Next == '{')
        {
            ReadObject(root, 0);
            scanner.SkipSpace();
        }
        else
        {
            ReadFields(root, 0);
        }

        return scanner.AtEnd ? root : throw scanner.Here.Error(scanner.Next is '}' or ']'
            ? $"this '{scanner.Next}' closes nothing. Remove it, or look above for a missing opening bracket."
            : $"unexpected {scanner.Found} after the '}}' that ends the model. Look above for one '}}' too many.");
    }

    private ObjectNode ReadObject(ObjectNode target, int depth)
    {
        var opening = scanner.Here;
        scanner.Take('{');
        ReadFields(target, depth);
        Close(opening, '{', '}');
        return target;
    }

    private void ReadFields(ObjectNode target, int depth)
    {
        for (scanner.SkipSpace(); !AtClosing(); SkipSeparator())
        {
            ReadField(target, depth);
        }
    }

    private ListNode ReadList(int depth)
    {
        var list = new ListNode(scanner.Here);
        scanner.Take('[');
        for (scanner.SkipSpace(); !AtClosing(); SkipSeparator())
        {
            list.Items.Add(ReadValue(depth + 1));
        }

        Close(list.Place, '[', ']');
        return list;
    }

    private void ReadField(ObjectNode target, int depth)
    {
        var path = ReadPath();
        ReadAssignment(path[0], path[^1]);
        depth += path.Count;
        CheckNesting(depth);
        for (var i = 0; i < path.Count - 1; i++)
        {
            target = ObjectAt(target, path[i]);
        }

        var key = path[^1];
        if (scanner.Next == '{')
        {
            ReadObject(ObjectAt(target, key), depth);
            return;
        }

        var value = ReadValue(depth);
        RefuseDecimalComma(value);
        if (target.Find(key.Name) is { } earlier && !earlier.Value.Repeats(value))
        {
            throw Conflict(key, earlier);
        }

        target.Set(key, value);
    }

    private void ReadAssignment(Key first, Key last)
    {
        scanner.SkipSpace();
        if (scanner.Next == '{' || scanner.Take('=') || scanner.Take(':'))
        {
            scanner.SkipSpace();
            return;
        }

        throw first.Place.Error(first.Name switch
        {
            _ when scanner.Rest.StartsWith("+=") => "HOCON's '+=' is not supported. Write the whole list after '='.",
            _ when first.Name.Split(' ')[0] == "include" =>
                "HOCON's 'include' is not supported. Keep the model in one file.",
            ['+' or '-' or '−' or '*' or '/', ..] =>
                $"{first} is not a key. To continue an equation on a new line, put it in triple quotes.",
            _ => $"expected '=', ':' or '{{' after the key {last}, but found {scanner.Found}.",
        });
    }

    private ObjectNode ObjectAt(ObjectNode parent, Key key)
    {
        if (parent.Find(key.Name) is { } earlier)
        {
            return earlier.Value as ObjectNode ?? throw Conflict(key, earlier);
        }

        CountValue();
        var child = new ObjectNode(key.Place);
        parent.Set(key, child);
        return child;
    }

    private static InputException Conflict(Key key, Field earlier) =>
        key.Place.Error(
            $"the duplicate key {key} conflicts with the one at {earlier.Key.Place}, "
            + $"which is {earlier.Value.Description}. Keep one.");

    private void RefuseDecimalComma(Node value)
    {
        var end = scanner.Here;
        if (value is ScalarNode
            && scanner.Rest is [',', >= '0' and <= '9', ..]
            && char.IsAsciiDigit(end.Source.Text[end.Offset - 1]))
        {
            throw end.Error(Expressions.ExpressionHints.DecimalComma(end.Source.Text, end.Offset));
        }
    }

    private bool AtClosing() => scanner.AtEnd || scanner.Next is '}' or ']';

    private void SkipSeparator()
    {
        var lineEnded = scanner.SkipSpace();
        if (scanner.Take(','))
        {
            scanner.SkipSpace();
        }
        else if (!lineEnded && !AtClosing())
        {
            throw scanner.Here.Error(
                $"expected a comma or a new line, but found {scanner.Found}. "
                + "HOCON's concatenation of values is not supported.");
        }
    }

    private void Close(Place opening, char opener, char closer)
    {
        if (!scanner.Take(closer))
        {
            throw scanner.AtEnd
                ? opening.Error($"this '{opener}' is never closed. Add the missing '{closer}'.")
                : scanner.Here.Error(
                    $"expected '{closer}' to close the '{opener}' at {opening}, but found {scanner.Found}.");
        }
    }

    private void CheckNesting(int depth)
    {
        if (depth > ModelLimits.Nesting)
        {
            throw scanner.Here.Error($"the nesting is deeper than the limit of {ModelLimits.Nesting} levels.");
        }
    }

    private void CountValue()
    {
        if (++_values > limits.Values)
        {
            var most = Printable.Count(limits.Values);
            throw scanner.Here.Error($"the model has more than the limit of {most} values.{limits.Advice}");
        }
    }
}
