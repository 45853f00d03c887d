using System.Text;
using ActorControl.Models;
using ActorControl.Models.Text;
using Microsoft.Win32.SafeHandles;

namespace ActorControl.Certificates.Files;

/// <summary>The UTF-8 text of a file of any length, which several threads may read at any offsets.</summary>
internal sealed class JsonText : IDisposable
{
    /// <summary>What is read at once: less than would put an array on the large object heap.</summary>
    public const int BlockBytes = 1 << 16;

    /// <summary>The most that is held in one array: a single value, or a whole file in UTF-16.</summary>
    public const int MaxHeldBytes = 1 << 30;

    private const int QuotedBytes = 40;

    private readonly string _path;
    private readonly SafeFileHandle _file;
    private readonly int _markBytes;
    private readonly byte[]? _converted;

    private JsonText(string path, SafeFileHandle file, long maxBytes)
    {
        // A device reports no length, so reading only the reported length cannot go on for ever.
        (_path, _file, Length) = (path, file, RandomAccess.GetLength(file));
        if (Length > maxBytes)
        {
            var (size, limit) = (Phrases.Count(Length, "byte"), $"{maxBytes >> 20} MiB");
            throw new InputException(
                $"{path}:1:1: the file has {size}, and the limit for this model is {limit}. {SizeLimits.HowToLift}");
        }

        // Editors and shells may add a byte-order mark, or save as UTF-16.
        var start = Read(0, Math.Min(Length, Encoding.UTF8.Preamble.Length));
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        var encoding = marked.FirstOrDefault(each => start.AsSpan().StartsWith(each.Preamble));
        _markBytes = encoding is null ? 0 : encoding.Preamble.Length;
        Length -= _markBytes;
        if (encoding is UnicodeEncoding)
        {
            _converted = Encoding.Convert(encoding, Encoding.UTF8, Read(0, Length));
            Length = _converted.Length;
        }
    }

    public long Length { get; }

    public static JsonText Open(string path, long maxBytes)
    {
        SafeFileHandle? file = null;
        try
        {
            file = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
            return new JsonText(path, file, maxBytes);
        }
        catch (Exception failure) when (failure is InputException || Unreadable.Is(failure))
        {
            file?.Dispose();
            throw failure as InputException ?? Unreadable.Error(path, failure);
        }
    }

    public void Dispose() => _file.Dispose();

    public byte[] Read(long offset, long count)
    {
        var bytes = count <= MaxHeldBytes ? new byte[count] : throw TooLong(offset);
        Fill(bytes, offset);
        return bytes;
    }

    /// <summary>The part of the buffer that the text from the offset on fills.</summary>
    public Span<byte> Fill(Span<byte> buffer, long offset)
    {
        buffer = buffer[..(int)Math.Min(buffer.Length, Length - offset)];
        if (_converted is not null)
        {
            _converted.AsSpan((int)offset, buffer.Length).CopyTo(buffer);
            return buffer;
        }

        for (var filled = 0; filled < buffer.Length;)
        {
            var count = RandomAccess.Read(_file, buffer[filled..], _markBytes + offset + filled);
            filled += count > 0 ? count : throw Changed();
        }

        return buffer;
    }

    /// <summary>The offset at which a line starts, counting lines from 0.</summary>
    public long StartOfLine(long line)
    {
        var (buffer, offset) = (new byte[BlockBytes], 0L);
        while (line > 0 && offset < Length)
        {
            var rest = Fill(buffer, offset);
            for (; line > 0 && rest.IndexOf((byte)'\n') + 1 is > 0 and var length; line--)
            {
                rest = rest[length..];
                offset += length;
            }

            offset += line > 0 ? rest.Length : 0;
        }

        return offset;
    }

    /// <summary>The cause, after <c>file:line:column:</c> and before the text at that place.</summary>
    public InputException Error(long offset, string cause)
    {
        var (line, column) = Position(offset);
        var quote = Encoding.UTF8.GetString(Fill(new byte[QuotedBytes], offset)).Split('\n')[0].TrimEnd();
        var message = $"{_path}:{line}:{column}: {cause.TrimEnd('.')}{(quote.Length == 0 ? "" : $", at '{quote}'")}";
        return new InputException(Printable.Of(message))
        {
            Line = int.CreateSaturating(line),
            Column = int.CreateSaturating(column),
        };
    }

    public InputException TooLong(long offset) =>
        Error(offset, $"what starts here must be read at once, and is over the limit of {MaxHeldBytes >> 20} MiB");

    public InputException Changed() => new(Printable.Of($"{_path}: the file changed while it was read."));

    private (long Line, long Column) Position(long offset)
    {
        var (buffer, characters) = (new byte[BlockBytes], new char[BlockBytes + 1]);
        var (line, column, decoder) = (1L, 1L, Encoding.UTF8.GetDecoder());
        for (var at = 0L; at < offset; at += BlockBytes)
        {
            var block = Fill(buffer.AsSpan(0, (int)Math.Min(BlockBytes, offset - at)), at);
            var lineStart = block.LastIndexOf((byte)'\n') + 1;
            if (lineStart > 0)
            {
                (line, column) = (line + block.Count((byte)'\n'), 1);
                decoder.Reset();
            }

            column += decoder.GetChars(block[lineStart..], characters, flush: false);
        }

        return (line, column);
    }
}
