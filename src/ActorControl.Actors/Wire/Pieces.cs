using MessagePack;

namespace ActorControl.Actors;

/// <summary>
/// Cuts the messages of one sender into pieces. Akka drops a frame above 128,000 bytes with only a log line.
/// </summary>
internal sealed class Cutter
{
    public const int PieceBytes = 96_000;

    private readonly Guid _stream = Guid.NewGuid();
    private long _serial;

    public ImmutableArray<Piece> Cut(WireMessage message) => Cut(WireSerializer.Write(message));

    public ImmutableArray<Piece> Cut(byte[] bytes)
    {
        var serial = _serial++;
        var chunks = bytes.Chunk(PieceBytes);
        return [.. chunks.Select((chunk, k) => new Piece(_stream, serial, k * PieceBytes, bytes.Length, chunk))];
    }
}

/// <summary>
/// Joins pieces again. It holds one unfinished message per sender and a bounded number of bytes in all. A message with
/// a gap is dropped whole, and the protocol asks for it again.
/// </summary>
internal sealed class Reassembler(int mostBytes = Reassembler.MostBytes)
{
    public const int MostBytes = 256 << 20;

    private readonly Dictionary<Guid, List<Piece>> _unfinished = [];

    public long HeldBytes { get; private set; }

    /// <summary>The message that this piece completes, if there is one.</summary>
    public WireMessage? Add(Piece piece)
    {
        var pieces = Take(piece.Stream);
        if (piece.Offset == 0)
        {
            pieces.Clear();
        }
        else if (pieces is not [.., var last]
            || (last.Serial, last.Total, End(last)) != (piece.Serial, piece.Total, piece.Offset))
        {
            return null;
        }

        pieces.Add(piece);
        if (End(piece) == piece.Total)
        {
            return Join(pieces);
        }

        // Every piece but the last is full, which also bounds the number of senders that are remembered.
        if (piece.Bytes.Length == Cutter.PieceBytes && End(piece) < piece.Total && piece.Total <= mostBytes)
        {
            Hold(pieces);
        }

        return null;
    }

    private static int End(Piece piece) => piece.Offset + piece.Bytes.Length;

    private static WireMessage? Join(List<Piece> pieces)
    {
        var bytes = new byte[pieces[0].Total];
        pieces.ForEach(piece => piece.Bytes.CopyTo(bytes, piece.Offset));
        try
        {
            return WireSerializer.Read(bytes);
        }
        catch (MessagePackSerializationException)
        {
            return null;
        }
    }

    private List<Piece> Take(Guid stream)
    {
        if (!_unfinished.Remove(stream, out var pieces))
        {
            return [];
        }

        HeldBytes -= End(pieces[^1]);
        return pieces;
    }

    private void Hold(List<Piece> pieces)
    {
        if (HeldBytes + End(pieces[^1]) > mostBytes)
        {
            _unfinished.Clear();
            HeldBytes = 0;
        }

        _unfinished[pieces[0].Stream] = pieces;
        HeldBytes += End(pieces[^1]);
    }
}
