using ActorControl.Algebra;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.ImmutableCollection;
using MessagePack.Resolvers;

namespace ActorControl.Actors;

/// <summary>
/// Finds the formatter of each declared type. The bytes never choose a type, except among the cases of a union.
/// </summary>
internal sealed class WireResolver : IFormatterResolver
{
    private static readonly IFormatterResolver Library = CompositeResolver.Create(
        [
            new MonomialFormatter(),
            new RationalFormatter(),
            new PolynomialFormatter<double>(),
            new PolynomialFormatter<Rational>(),
        ],
        [BuiltinResolver.Instance, ImmutableCollectionResolver.Instance, DynamicGenericResolver.Instance]);

    public IMessagePackFormatter<T>? GetFormatter<T>() => Cache<T>.Formatter;

    private static object? CreateOwn(Type type)
    {
        if (type.IsInterface || type.Namespace?.StartsWith("ActorControl.", StringComparison.Ordinal) != true)
        {
            return null;
        }

        var formatter = type.IsEnum ? typeof(GenericEnumFormatter<>)
            : type.IsAbstract ? typeof(UnionFormatter<>)
            : typeof(RecordFormatter<>);
        return Activator.CreateInstance(formatter.MakeGenericType(type));
    }

    private static class Cache<T>
    {
        public static readonly IMessagePackFormatter<T>? Formatter =
            Library.GetFormatter<T>() ?? (IMessagePackFormatter<T>?)CreateOwn(typeof(T));
    }
}
