using System.Numerics;
using ActorControl.Algebra;
using MessagePack;
using MessagePack.Formatters;

namespace ActorControl.Actors;

// These rebuild each value through its own factory, because the exact check relies on the invariants that the factory
// keeps.

internal sealed class MonomialFormatter : IMessagePackFormatter<Monomial>
{
    public void Serialize(ref MessagePackWriter writer, Monomial value, MessagePackSerializerOptions options) =>
        writer.WriteValue(value.Factors.ToArray(), options);

    public Monomial Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        Monomial.Of(reader.ReadValue<int[]>(options));
}

internal sealed class RationalFormatter : IMessagePackFormatter<Rational>
{
    public void Serialize(ref MessagePackWriter writer, Rational value, MessagePackSerializerOptions options)
    {
        writer.WriteArrayHeader(2);
        writer.WriteValue(value.Numerator, options);
        writer.WriteValue(value.Denominator, options);
    }

    public Rational Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        reader.ExpectArray(2);
        return Rational.Of(reader.ReadValue<BigInteger>(options), reader.ReadValue<BigInteger>(options));
    }
}

internal sealed class PolynomialFormatter<T> : IMessagePackFormatter<Polynomial<T>?>
    where T : struct, IEquatable<T>, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
        IUnaryNegationOperators<T, T>, IMultiplicativeIdentity<T, T>
{
    public void Serialize(ref MessagePackWriter writer, Polynomial<T>? value, MessagePackSerializerOptions options) =>
        writer.WriteValue(value?.Terms.ToArray(), options);

    public Polynomial<T>? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        reader.ReadValue<Term<T>[]?>(options) is { } terms ? Polynomial<T>.Sum(terms) : null;
}
