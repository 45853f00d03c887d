using System.Text;

namespace ActorControl.Reporting.Files;

/// <summary>A file that is yet to be written.</summary>
/// <param name="Name">Its path within the folder, with forward slashes.</param>
/// <param name="Write">Writes its content.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    public static OutputFile OfText(string name, string text) =>
        new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes the file under a folder, and waits until it is on the disk.</summary>
    public void WriteUnder(string folder, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var stream = new CancellableFileStream(path, cancellation);
        Write(stream);
        stream.Flush(flushToDisk: true);
    }

    private sealed class CancellableFileStream(
        string path, CancellationToken cancellation) : FileStream(path, FileMode.CreateNew, FileAccess.Write)
    {
        // In a derived stream, the overloads that take spans arrive here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            cancellation.ThrowIfCancellationRequested();
            base.Write(buffer, offset, count);
        }
    }
}
