using MessagePack;

namespace ActorControl.Actors;

internal static class MessagePackExtensions
{
    public static void WriteValue<T>(
        this ref MessagePackWriter writer, T value, MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<T>().Serialize(ref writer, value, options);

    public static T ReadValue<T>(this ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<T>().Deserialize(ref reader, options);

    public static void ExpectArray(this ref MessagePackReader reader, int length)
    {
        if (reader.ReadArrayHeader() != length)
        {
            throw new MessagePackSerializationException($"Expected an array of {length} values.");
        }
    }
}
