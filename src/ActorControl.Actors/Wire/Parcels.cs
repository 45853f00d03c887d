namespace ActorControl.Actors;

/// <summary>Packs the envelopes for one destination into parcels of bounded size, in their order.</summary>
internal static class Parcels
{
    /// <summary>Far below what a receiver holds, so that the parcels of many senders fit at once.</summary>
    public const int UsualBytes = 8 << 20;

    private const int MostEnvelopes = 256;

    /// <summary>Each parcel with its bytes. Only a parcel of one envelope has more bytes than the limit.</summary>
    public static IEnumerable<(Parcel Parcel, byte[] Bytes)> Pack(IEnumerable<Envelope> envelopes, int limit) =>
        envelopes.Chunk(MostEnvelopes).SelectMany(chunk => Split(new Parcel([.. chunk]), limit));

    private static IEnumerable<(Parcel, byte[])> Split(Parcel parcel, int limit)
    {
        var (bytes, count) = (WireSerializer.Write(parcel), parcel.Envelopes.Length);
        if (bytes.Length <= limit || count == 1)
        {
            return [(parcel, bytes)];
        }

        var fitting = Math.Max(1, (int)((long)count * limit / bytes.Length));
        return parcel.Envelopes.Chunk(fitting).SelectMany(chunk => Split(new Parcel([.. chunk]), limit));
    }
}
