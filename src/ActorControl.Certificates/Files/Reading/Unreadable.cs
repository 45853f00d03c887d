using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Certificates.Files;

/// <summary>A file that the user named and that cannot be opened is bad input, not a failed run.</summary>
internal static class Unreadable
{
    public static bool Is(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static InputException Error(string path, Exception failure)
    {
        var cause = Directory.Exists(path) ? "it is a folder"
            : File.Exists(path) ? failure.Message
            : "there is no such file";
        return new InputException(Phrases.Sentence($"{path}: cannot be read: {cause}"), failure);
    }
}
