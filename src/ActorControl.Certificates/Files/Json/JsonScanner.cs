using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace ActorControl.Certificates.Files;

/// <summary>
/// Goes through a file once, a block at a time. It checks the encoding, the syntax and that no key repeats, and notes
/// where the members of long values stand, so that each can be read later, alone and in any order.
/// </summary>
internal sealed class JsonScanner(JsonText text)
{
    private const int MaxDepth = 32;

    private readonly Stack<Container> _open = new();

    // The finished values of the open containers, outermost first. Most are dropped, so they are not yet objects.
    private readonly List<(string? Key, long Offset, long Length, JsonPart[]? Parts)> _values = [];
    private string? _key;

    /// <summary>The one object that the file holds.</summary>
    public JsonPart Scan()
    {
        var (buffer, origin) = (new byte[JsonText.BlockBytes], 0L);
        var state = new JsonReaderState(new() { MaxDepth = MaxDepth });
        while (true)
        {
            // Reading as if more text could follow tells a file that was cut short from one that is wrong.
            var block = text.Fill(buffer, origin);
            var reader = new Utf8JsonReader(block, isFinalBlock: false, state);
            ScanBlock(ref reader, origin);
            if (origin + block.Length == text.Length)
            {
                return _open.Count == 0 && _values.Count == 1
                    ? PartsFrom(0)[0]
                    : throw text.Error(text.Length, "the file ends too early; it may have been cut short");
            }

            if (reader.BytesConsumed == 0)
            {
                var mayGrow = buffer.Length < JsonText.MaxHeldBytes;
                buffer = mayGrow ? new byte[2 * buffer.Length] : throw text.TooLong(origin);
            }

            origin += reader.BytesConsumed;
            state = reader.CurrentState;
        }
    }

    private void ScanBlock(ref Utf8JsonReader reader, long origin)
    {
        try
        {
            while (reader.Read())
            {
                Take(ref reader, origin + reader.TokenStartIndex, origin + reader.BytesConsumed);
            }
        }
        catch (JsonException failure)
        {
            var offset = text.StartOfLine(failure.LineNumber ?? 0) + (failure.BytePositionInLine ?? 0);
            var isDeep = reader.CurrentDepth >= MaxDepth - 1;
            var cause = isDeep ? $"values are nested more than {MaxDepth} deep" : "this is not valid JSON";
            throw text.Error(Math.Min(text.Length, offset), cause);
        }
        catch (InvalidOperationException)
        {
            throw text.Error(origin + reader.TokenStartIndex, "this string escapes half of a surrogate pair");
        }
    }

    private void Take(ref Utf8JsonReader reader, long start, long end)
    {
        switch (reader.TokenType)
        {
            case not JsonTokenType.StartObject when _open.Count == 0:
                throw text.Error(start, "expected an object");
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                var keys = reader.TokenType == JsonTokenType.StartObject ? new HashSet<string>() : null;
                _open.Push(new Container(_key, start, _values.Count, keys));
                _key = null;
                break;
            case JsonTokenType.EndObject or JsonTokenType.EndArray:
                Close(_open.Pop(), end);
                break;
            case JsonTokenType.PropertyName:
                CheckString(ref reader, start);
                _key = reader.GetString()!;
                if (!_open.Peek().Keys!.Add(_key))
                {
                    throw text.Error(start, "this key appears twice");
                }

                break;
            case JsonTokenType.String:
                CheckString(ref reader, start);
                Note(_key, start, end, isObject: false);
                break;
            default:
                Note(_key, start, end, isObject: false);
                break;
        }
    }

    private void Close(Container container, long end)
    {
        var count = _values.Count - container.FirstValue;
        var isSplit = container.AreAllNoted && count > 0 && end - container.Offset > JsonText.BlockBytes;
        var parts = isSplit ? PartsFrom(container.FirstValue) : null;
        _values.RemoveRange(container.FirstValue, count);
        Note(container.Key, container.Offset, end, isObject: container.Keys is not null, parts);
    }

    private void Note(string? key, long start, long end, bool isObject, JsonPart[]? parts = null)
    {
        _key = null;
        if (key is not null || isObject)
        {
            _values.Add((key, start, end - start, parts));
        }
        else
        {
            _open.Peek().AreAllNoted = false;
        }
    }

    private JsonPart[] PartsFrom(int first) =>
        [.. _values.Skip(first).Select(each => new JsonPart(text, each.Key, each.Offset, each.Length, each.Parts))];

    private void CheckString(ref Utf8JsonReader reader, long start)
    {
        if (!Utf8.IsValid(reader.ValueSpan))
        {
            var valid = 0;
            while (Rune.DecodeFromUtf8(reader.ValueSpan[valid..], out _, out var length) == OperationStatus.Done)
            {
                valid += length;
            }

            throw text.Error(start + 1 + valid, "the text is not UTF-8");
        }

        if (reader.ValueIsEscaped)
        {
            _ = reader.GetString();
        }
    }

    /// <summary>An object, with its keys so far, or a list, with none.</summary>
    private sealed record Container(string? Key, long Offset, int FirstValue, HashSet<string>? Keys)
    {
        public bool AreAllNoted { get; set; } = true;
    }
}
