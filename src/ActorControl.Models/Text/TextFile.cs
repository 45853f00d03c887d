using System.Text;
using System.Text.Unicode;

namespace ActorControl.Models.Text;

/// <summary>Reads a text file in whichever encoding an editor saved it.</summary>
internal static class TextFile
{
    // Any model has an ASCII character this early, which gives UTF-16 away.
    private const int SniffedBytes = 64;

    // The likeliest code page for text that is not valid UTF-8.
    private const int WindowsLatin = 1252;

    // UTF-32 comes first, because its little-endian mark begins with UTF-16's.
    private static readonly Encoding[] MarkedEncodings =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    /// <summary>The file's text.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, or has more than <paramref name="maxBytes"/>.
    /// </exception>
    public static string Read(string path, int maxBytes, string adviceIfLonger = "")
    {
        try
        {
            using var file = File.OpenRead(path);
            var refusal = $"{path}:1:1: the file is over the limit of {maxBytes >> 20} MiB.{adviceIfLonger}";
            return Decode(ReadAtMost(file, maxBytes) ?? throw new InputException(Printable.Of(refusal)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                _ when Directory.Exists(path) => "this is a folder. Name a file.",
                _ => $"the file cannot be read. {error.Message}",
            };
            throw new InputException(Printable.Of($"{path}: {cause}"), error);
        }
    }

    /// <summary>Follows a byte-order mark. Without one, tries UTF-16, UTF-8 and Windows-1252 in that order.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in MarkedEncodings)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding.GetString(bytes[encoding.Preamble.Length..]);
            }
        }

        if (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        // Only UTF-16 puts zero bytes in text: they are the high halves of its ASCII characters.
        var zero = bytes[..Math.Min(bytes.Length, SniffedBytes)].IndexOf((byte)0);
        var unmarked = zero >= 0 ? (zero % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(WindowsLatin)!;
        return unmarked.GetString(bytes);
    }

    private static ArraySegment<byte>? ReadAtMost(FileStream file, int maxBytes)
    {
        // A pipe has no length, so the limit is also checked while reading.
        var length = file.CanSeek ? file.Length : 0;
        if (length > maxBytes)
        {
            return null;
        }

        using var content = new MemoryStream((int)length);
        var block = new byte[1 << 16];
        while (file.Read(block) is > 0 and var count)
        {
            if (content.Length + count > maxBytes)
            {
                return null;
            }

            content.Write(block, 0, count);
        }

        return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
    }
}
