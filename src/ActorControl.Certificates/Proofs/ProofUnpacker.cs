using System.Runtime.InteropServices;
using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>The inverse of <see cref="ProofPacker"/>.</summary>
internal sealed class ProofUnpacker(BinaryReader input)
{
    private int _lastVariable;

    public static RegionProof Region(byte[] packed) => Unpack(packed, next =>
        new RegionProof(next.Definiteness(), next.Definiteness()) { Enclosure = next.Enclosure() });

    public static DesignProof Design(byte[] packed) => Unpack(packed, next =>
        new DesignProof(next.Definiteness(), next.NonNegativity(), next.List(next.Bound))
        {
            Enclosure = next.Enclosure(),
            Allowance = next.Number(),
        });

    private static T Unpack<T>(byte[] packed, Func<ProofUnpacker, T> read)
    {
        using var input = new BinaryReader(new MemoryStream(packed));
        return read(new ProofUnpacker(input));
    }

    private BoundProof Bound() => new(NonNegativity(), NonNegativity());

    private EnclosureProof Enclosure() => new(List(Reach), List(Term));

    private Reach Reach() => new(input.ReadString(), Number(), NonNegativity());

    private TermEnclosure Term() =>
        new(input.ReadString(), input.Read7BitEncodedInt(), List(() => new Sector(Number(), Number())));

    private DefinitenessProof Definiteness() =>
        new(Polynomial<double>.Sum(List(() => new Term<double>(Monomial(), Number()))), NonNegativity());

    private NonNegativityProof NonNegativity() => new(List(SquareSum), List(() => List(SquareSum)));

    private SquareSum SquareSum() => new(List(Monomial), List(Row));

    private ImmutableArray<double> Row()
    {
        var row = new double[Count()];
        input.BaseStream.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
        return ImmutableCollectionsMarshal.AsImmutableArray(row);
    }

    private Monomial Monomial()
    {
        var factors = new int[Count()];
        for (var i = 0; i < factors.Length; i++)
        {
            var step = input.Read7BitEncodedInt();
            factors[i] = _lastVariable += (step >>> 1) ^ -(step & 1);
        }

        return Algebra.Monomial.Of(factors);
    }

    private double Number() => input.ReadDouble();

    private ImmutableArray<T> List<T>(Func<T> read)
    {
        var items = new T[Count()];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(items);
    }

    // The bytes may come from another process, and no list can have more items than there are bytes.
    private int Count() => input.Read7BitEncodedInt() is >= 0 and var count && count <= input.BaseStream.Length
        ? count
        : throw new InvalidDataException("A packed proof is damaged.");
}
