using System.Globalization;
using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>The two meanings of a number token. Each is null for a number too long or too large to hold.</summary>
internal static class Numerals
{
    /// <summary>The most digits, and the largest exponent, that a numeral may have.</summary>
    public const int MaxDigits = 1100;

    /// <summary>A fraction of fewer bits is within the range of doubles, with no need to convert it.</summary>
    public const int SafeBits = 1000;

    // So many decimal digits always fit a long.
    private const int LongDigits = 18;

    /// <summary>In a model, a number means the decimal that was written.</summary>
    public static Rational? Exact(ReadOnlySpan<char> numeral)
    {
        var exponent = 0;
        if (numeral.IndexOfAny('e', 'E') is >= 0 and var e)
        {
            if (!int.TryParse(WithAsciiMinus(numeral[(e + 1)..]), CultureInfo.InvariantCulture, out exponent))
            {
                return null;
            }

            numeral = numeral[..e];
        }

        if (numeral.Length > MaxDigits || exponent is > MaxDigits or < -MaxDigits)
        {
            return null;
        }

        var decimals = numeral.IndexOf('.') is >= 0 and var point ? numeral.Length - point - 1 : 0;
        return Rational.FromDecimal(Digits(numeral), exponent - decimals);
    }

    /// <summary>In a result, a number means the double nearest to it.</summary>
    public static Rational? NearestDouble(ReadOnlySpan<char> numeral) =>
        numeral.Length <= MaxDigits
        && double.Parse(WithAsciiMinus(numeral), CultureInfo.InvariantCulture) is var value
        && double.IsFinite(value)
            ? Rational.FromDouble(value)
            : null;

    /// <summary>The decimal that a finite double prints as in the given format, so that 0.1 gives one tenth.</summary>
    public static Rational AsPrinted(double value, string format = "R") =>
        Math.Sign(value) * Exact(Math.Abs(value).ToString(format, CultureInfo.InvariantCulture))!.Value;

    /// <summary>Whether the number is 0 or lies in the range where doubles have their full precision.</summary>
    public static bool FitsDouble(this Rational value) =>
        value.BitLength < SafeBits || double.IsNormal(value.ToDouble());

    private static BigInteger Digits(ReadOnlySpan<char> mantissa)
    {
        if (mantissa.Length > LongDigits)
        {
            var withoutPoint = mantissa.ToString().Replace(".", "", StringComparison.Ordinal);
            return BigInteger.Parse(withoutPoint, CultureInfo.InvariantCulture);
        }

        var digits = 0L;
        foreach (var c in mantissa)
        {
            digits = c == '.' ? digits : (digits * 10) + (c - '0');
        }

        return digits;
    }

    private static ReadOnlySpan<char> WithAsciiMinus(ReadOnlySpan<char> numeral) =>
        numeral.IndexOfAnyExceptInRange('\0', '\x7f') is >= 0 and var at
            ? numeral.ToString().Replace(numeral[at], '-')
            : numeral;
}
