using System.Numerics;

namespace ActorControl.Algebra;

/// <summary>Finite doubles held as integers times one power of two, so that an exact dot product is a sum of integers.</summary>
internal readonly struct ExactVector
{
    private readonly BigInteger[] _integers;
    private readonly int _exponent;

    public ExactVector(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            _exponent = Math.Min(_exponent, Rational.Split(value).Exponent);
        }

        _integers = new BigInteger[values.TrimEnd(0.0).Length];
        for (var i = 0; i < _integers.Length; i++)
        {
            var (mantissa, exponent) = Rational.Split(values[i]);
            _integers[i] = new BigInteger(mantissa) << (exponent - _exponent);
        }
    }

    public Rational Dot(ExactVector other)
    {
        var sum = BigInteger.Zero;
        for (var i = 0; i < Math.Min(_integers.Length, other._integers.Length); i++)
        {
            sum += _integers[i] * other._integers[i];
        }

        return Rational.FromBinary(sum, _exponent + other._exponent);
    }
}
