using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Reporting.Files;

/// <summary>One of our JSON files, checked for size, encoding, syntax, duplicate keys and format version.</summary>
internal sealed class JsonFile : IDisposable
{
    private const int MaxDepth = 32;
    private const int QuotedBytes = 40;

    private readonly string _path;
    private readonly ReadOnlyMemory<byte> _text;
    private readonly JsonDocument _document;

    private JsonFile(string path, ReadOnlyMemory<byte> text)
    {
        (_path, _text) = (path, text);
        CheckEncoding();
        CheckSyntax();
        _document = JsonDocument.Parse(text);
    }

    public JsonPlace Root => new(this, _document.RootElement);

    public static JsonFile Open(string path, long maxBytes) => Parse(path, ReadBytes(path, maxBytes));

    public static JsonFile Parse(string path, byte[] bytes)
    {
        var file = new JsonFile(path, ToUtf8(bytes));
        var format = file.Root["format"];
        return format.Number() switch
        {
            Formats.First or Formats.AsWritten => file,
            > Formats.Latest => throw format.Error("this format comes from a later release; upgrade ActorControl to read it"),
            _ => throw format.Error($"expected format {Formats.First} or {Formats.Latest}"),
        };
    }

    public void Dispose() => _document.Dispose();

    /// <summary>The position of a value in the text.</summary>
    public int OffsetOf(JsonElement value)
    {
        _text.Span.Overlaps(JsonMarshal.GetRawUtf8Value(value), out var offset);
        return offset;
    }

    /// <summary>The cause, after <c>file:line:column:</c> and before the text at that place.</summary>
    public InputException Error(int offset, string cause)
    {
        var before = _text.Span[..offset];
        var line = before.Count((byte)'\n') + 1;
        var column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1;
        var quote = Encoding.UTF8.GetString(_text.Span[offset..Math.Min(_text.Length, offset + QuotedBytes)]).Split('\n')[0].TrimEnd();
        var message = $"{_path}:{line}:{column}: {cause.TrimEnd('.')}{(quote.Length == 0 ? "" : $", at '{quote}'")}";
        return new InputException(Printable.Of(message)) { Line = line, Column = column };
    }

    private static byte[] ReadBytes(string path, long maxBytes)
    {
        try
        {
            // A device or a pipe reports no length, so reading only the reported length cannot go on for ever.
            using var stream = File.OpenRead(path);
            var bytes = stream.Length <= maxBytes ? new byte[stream.Length] : throw new InputException(
                $"{path}:1:1: the file has {Wording.Count(stream.Length, "byte")}, and the limit for this model is {maxBytes >> 20} MiB");
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception failure) when (Unreadable.Is(failure))
        {
            throw Unreadable.Error(path, failure);
        }
    }

    /// <summary>Editors and shells may add a byte-order mark, or save as UTF-16.</summary>
    private static ReadOnlyMemory<byte> ToUtf8(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => bytes.AsMemory(3),
        [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
        [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
        _ => bytes,
    };

    private void CheckEncoding()
    {
        if (Utf8.IsValid(_text.Span))
        {
            return;
        }

        var offset = 0;
        while (Rune.DecodeFromUtf8(_text.Span[offset..], out _, out var length) == OperationStatus.Done)
        {
            offset += length;
        }

        throw Error(offset, "the text is not UTF-8");
    }

    private void CheckSyntax()
    {
        // Reading as if more text could follow tells a file that was cut short from one that is wrong.
        var reader = new Utf8JsonReader(_text.Span, isFinalBlock: false, new JsonReaderState(new() { MaxDepth = MaxDepth }));
        var keys = new Stack<HashSet<string>>();
        try
        {
            while (reader.Read())
            {
                CheckToken(ref reader, keys);
            }
        }
        catch (JsonException failure)
        {
            var cause = reader.CurrentDepth >= MaxDepth - 1 ? $"values are nested more than {MaxDepth} deep" : "this is not valid JSON";
            throw Error(OffsetOf(failure), cause);
        }
        catch (InvalidOperationException)
        {
            throw Error((int)reader.TokenStartIndex, "this string escapes half of a surrogate pair");
        }

        if (keys.Count > 0 || reader.TokenType != JsonTokenType.EndObject)
        {
            throw Error(_text.Length, "the file ends too early; it may have been cut short");
        }
    }

    private void CheckToken(ref Utf8JsonReader reader, Stack<HashSet<string>> keys)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                keys.Push([]);
                break;
            case JsonTokenType.EndObject:
                keys.Pop();
                break;
            case var _ when keys.Count == 0:
                throw Error((int)reader.TokenStartIndex, "expected an object");
            case JsonTokenType.PropertyName when !keys.Peek().Add(reader.GetString()!):
                throw Error((int)reader.TokenStartIndex, "this key appears twice");
            case JsonTokenType.String when reader.ValueIsEscaped:
                _ = reader.GetString();
                break;
        }
    }

    private int OffsetOf(JsonException failure)
    {
        var lineStart = 0;
        for (var line = 0; line < failure.LineNumber; line++)
        {
            lineStart += _text.Span[lineStart..].IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(_text.Length, lineStart + (failure.BytePositionInLine ?? 0));
    }
}
