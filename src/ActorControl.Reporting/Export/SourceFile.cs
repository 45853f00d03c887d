using System.Security.Cryptography;
using System.Text;

namespace ActorControl.Reporting.Export;

/// <summary>
/// An exported file. It ends with a checksum, so it shows by itself that an export wrote it and nobody changed it,
/// wherever it is copied to.
/// </summary>
internal sealed class SourceFile
{
    private const string ChecksumLabel = "An export replaces this file only while the text above has this checksum: ";
    private const int ChecksumDigits = 16;

    /// <summary>No export is larger, since its text is one string.</summary>
    private const long MaxBytes = 1 << 30;

    public SourceFile(string name, CodeWriter code)
    {
        var text = $"{code}\n{code.Dialect.CommentMark} {ChecksumLabel}";
        (Name, Text) = (name, $"{text}{Digest(text)}\n");
    }

    public string Name { get; }

    public string Text { get; }

    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..ChecksumDigits];

    /// <summary>Whether a path holds an exported file with no change but to its line endings.</summary>
    public static bool IsUntouchedExport(string path)
    {
        if (new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 and < MaxBytes })
        {
            return false;
        }

        var text = File.ReadAllText(path).Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd('\n');
        return text.Length > ChecksumDigits && text[^ChecksumDigits..] == Digest(text[..^ChecksumDigits]);
    }
}
