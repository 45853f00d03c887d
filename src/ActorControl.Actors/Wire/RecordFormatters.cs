using System.Reflection;
using System.Runtime.CompilerServices;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Models;
using ActorControl.Protocol;
using MessagePack;
using MessagePack.Formatters;

namespace ActorControl.Actors;

/// <summary>
/// Writes a record as the array of its fields, so that the layers below need no serialisation attributes.
/// </summary>
internal sealed class RecordFormatter<T> : IMessagePackFormatter<T?>
{
    private readonly (FieldInfo Field, BoxedFormatter Formatter)[] _fields =
        [.. FieldsOf(typeof(T)).Select(field => (field, BoxedFormatter.For(field.FieldType)))];

    public void Serialize(ref MessagePackWriter writer, T? value, MessagePackSerializerOptions options)
    {
        if (value is not object record)
        {
            writer.WriteNil();
            return;
        }

        writer.WriteArrayHeader(_fields.Length);
        foreach (var (field, formatter) in _fields)
        {
            formatter.Write(ref writer, field.GetValue(record), options);
        }
    }

    public T? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
        {
            return default;
        }

        reader.ExpectArray(_fields.Length);
        var record = RuntimeHelpers.GetUninitializedObject(typeof(T));
        foreach (var (field, formatter) in _fields)
        {
            field.SetValue(record, formatter.Read(ref reader, options));
        }

        return (T)record;
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null
        ? []
        : FieldsOf(type.BaseType).Concat(type
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .OrderBy(field => field.MetadataToken));
}

/// <summary>
/// Writes a value of an abstract type as its case's number and its content. The cases are fixed at compile time.
/// </summary>
internal sealed class UnionFormatter<T> : IMessagePackFormatter<T?>
    where T : class
{
    /// <summary>The sealed subtypes in our own assemblies, but for those that never leave their process.</summary>
    public static readonly ImmutableArray<Type> Cases =
    [
        .. WireAssemblies.All.SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsSealed && type.IsSubclassOf(typeof(T)) && !type.IsSubclassOf(typeof(LocalMessage)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal),
    ];

    /// <summary>Nil stands for "no failure". It is refused for any other union, such as a message.</summary>
    private static readonly bool IsOptional = typeof(T) == typeof(Failure);

    private readonly BoxedFormatter[] _formatters = [.. Cases.Select(BoxedFormatter.For)];

    public void Serialize(ref MessagePackWriter writer, T? value, MessagePackSerializerOptions options)
    {
        if (value is null && IsOptional)
        {
            writer.WriteNil();
            return;
        }

        var number = Cases.IndexOf(value!.GetType());
        if (number < 0)
        {
            throw new MessagePackSerializationException($"{value.GetType()} is not a registered message type.");
        }

        writer.WriteArrayHeader(2);
        writer.Write(number);
        _formatters[number].Write(ref writer, value, options);
    }

    public T? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (IsOptional && reader.TryReadNil())
        {
            return null;
        }

        reader.ExpectArray(2);
        return _formatters.ElementAtOrDefault(reader.ReadInt32())?.Read(ref reader, options) as T
            ?? throw new MessagePackSerializationException("The bytes hold no registered message type.");
    }
}

/// <summary>The only assemblies whose types the bytes can choose among.</summary>
internal static class WireAssemblies
{
    public static readonly ImmutableArray<Assembly> All =
    [
        typeof(NetworkModel).Assembly,
        typeof(Failure).Assembly,
        typeof(ICoordinationPolicy).Assembly,
        typeof(Message).Assembly,
        typeof(WireMessage).Assembly,
    ];
}

/// <summary>The formatter of one declared type, for values that reflection hands over as objects.</summary>
internal abstract class BoxedFormatter
{
    public static BoxedFormatter For(Type type) =>
        (BoxedFormatter)Activator.CreateInstance(typeof(Of<>).MakeGenericType(type))!;

    public abstract void Write(ref MessagePackWriter writer, object? value, MessagePackSerializerOptions options);

    public abstract object? Read(ref MessagePackReader reader, MessagePackSerializerOptions options);

    private sealed class Of<T> : BoxedFormatter
    {
        public override void Write(ref MessagePackWriter writer, object? value, MessagePackSerializerOptions options) =>
            writer.WriteValue((T)value!, options);

        public override object? Read(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
            reader.ReadValue<T>(options);
    }
}
