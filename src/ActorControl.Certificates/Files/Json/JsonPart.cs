using System.Text.Json;

namespace ActorControl.Certificates.Files;

/// <summary>Where one value stands in a file.</summary>
/// <param name="Text">The file.</param>
/// <param name="Key">Its key, if it is a member of an object.</param>
/// <param name="Offset">Its first byte.</param>
/// <param name="Length">The number of its bytes.</param>
/// <param name="Parts">For a long object, or a long list of objects, all its members or items; otherwise null.</param>
internal sealed record JsonPart(JsonText Text, string? Key, long Offset, long Length, JsonPart[]? Parts)
{
    public JsonElement Parse()
    {
        try
        {
            return JsonElement.Parse(Text.Read(Offset, Length));
        }
        catch (JsonException)
        {
            throw Text.Changed();
        }
    }
}
