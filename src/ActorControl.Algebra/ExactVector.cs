using System.Buffers.Binary;
using System.Numerics;

namespace ActorControl.Algebra;

/// <summary>Finite doubles held as integers times powers of two, so that a dot product is a sum of integers.</summary>
internal readonly struct ExactVector
{
    private const int DigitBits = 32;

    /// <summary>The digits that a product of two mantissas fills: 106 bits, at any position within its first.</summary>
    private const int ProductDigits = 5;

    // Entry i is Mantissa · 2^(_exponent + Shift), with Shift from 0 to _maxShift, which is below 2,100.
    private readonly (long Mantissa, int Shift)[] _entries;
    private readonly int _exponent;
    private readonly int _maxShift;

    public ExactVector(ReadOnlySpan<double> values)
    {
        _entries = new (long, int)[values.TrimEnd(0.0).Length];
        for (var i = 0; i < _entries.Length; i++)
        {
            _entries[i] = Rational.Split(values[i]);
            _exponent = Math.Min(_exponent, _entries[i].Shift);
        }

        foreach (ref var entry in _entries.AsSpan())
        {
            entry.Shift -= _exponent;
            _maxShift = Math.Max(_maxShift, entry.Shift);
        }
    }

    /// <summary>Long multiplication in base 2^32, with all carries left to the end.</summary>
    public Rational Dot(ExactVector other)
    {
        // Each of fewer than 2^31 products adds less than 2^32 to a column, so none overflows.
        Span<long> columns = stackalloc long[((_maxShift + other._maxShift) / DigitBits) + ProductDigits];
        for (var i = 0; i < Math.Min(_entries.Length, other._entries.Length); i++)
        {
            var (a, b) = (_entries[i], other._entries[i]);
            var (column, bit) = Math.DivRem(a.Shift + b.Shift, DigitBits);
            var product = Math.BigMul(a.Mantissa, b.Mantissa);
            columns[column] += (uint)(product << bit);
            var rest = product >> (DigitBits - bit);
            for (var k = 1; k < ProductDigits - 1; k++, rest >>= DigitBits)
            {
                columns[column + k] += (uint)rest;
            }

            // The shifts round down, so the digits so far are not negative and the last one carries the sign.
            columns[column + ProductDigits - 1] += (long)rest;
        }

        return Rational.FromBinary(Carried(columns), _exponent + other._exponent);
    }

    private static BigInteger Carried(ReadOnlySpan<long> columns)
    {
        Span<byte> bytes = stackalloc byte[(columns.Length * sizeof(uint)) + sizeof(long)];
        var carry = 0L;
        for (var k = 0; k < columns.Length; k++, carry >>= DigitBits)
        {
            carry = checked(carry + columns[k]);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes[(k * sizeof(uint))..], (uint)carry);
        }

        BinaryPrimitives.WriteInt64LittleEndian(bytes[^sizeof(long)..], carry);
        return new BigInteger(bytes);
    }
}
