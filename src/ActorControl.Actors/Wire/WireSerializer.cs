using Akka.Actor;
using Akka.Serialization;
using MessagePack;

namespace ActorControl.Actors;

/// <summary>
/// Akka's serializer for <see cref="WireMessage"/>: MessagePack, with numbers for types and every double bit for bit.
/// </summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public static readonly MessagePackSerializerOptions Options =
        MessagePackSerializerOptions.Standard.WithResolver(new WireResolver())
            .WithSecurity(MessagePackSecurity.UntrustedData);

    /// <summary>Akka keeps 0 to 40 for itself.</summary>
    public override int Identifier => 4053;

    public override bool IncludeManifest => false;

    public static byte[] Write(WireMessage message) => MessagePackSerializer.Serialize(message, Options);

    public static WireMessage Read(ReadOnlyMemory<byte> bytes) =>
        MessagePackSerializer.Deserialize<WireMessage>(bytes, Options);

    public override byte[] ToBinary(object obj) => Write((WireMessage)obj);

    public override object FromBinary(byte[] bytes, Type type)
    {
        try
        {
            return Read(bytes);
        }
        catch (MessagePackSerializationException)
        {
            throw ClosedSerializer.Refuse(system);
        }
    }
}
