namespace ActorControl.Certificates.Files;

/// <summary>
/// One of our JSON files, checked for size, encoding, syntax, duplicate keys and format version.
/// Its values stay on the disk until they are asked for.
/// </summary>
internal sealed class JsonFile : IDisposable
{
    private readonly JsonText _text;

    private JsonFile(JsonText text)
    {
        _text = text;
        Root = new JsonPlace(new JsonScanner(text).Scan()).Loaded();
        var format = Root["format"];
        if (format.Number() is not (Formats.First or Formats.AsWritten) and var version)
        {
            throw format.Error(version > Formats.Latest
                ? "this format comes from a later release; upgrade ActorControl to read it"
                : $"expected format {Formats.First} or {Formats.Latest}");
        }
    }

    public JsonPlace Root { get; }

    public static JsonFile Open(string path, long maxBytes)
    {
        var text = JsonText.Open(path, maxBytes);
        try
        {
            return new JsonFile(text);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    public void Dispose() => _text.Dispose();
}
