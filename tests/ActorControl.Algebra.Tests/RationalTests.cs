using System.Globalization;
using System.Numerics;
using CsCheck;

namespace ActorControl.Algebra.Tests;

public class RationalTests
{
    private static readonly Gen<long> Positive = Gen.Long[1, long.MaxValue];

    [Theory]
    [InlineData(6, -8, "-3/4")]
    [InlineData(-45, -15, "3")]
    [InlineData(0, 7, "0")]
    [InlineData(96, 36, "8/3")]
    public void A_fraction_is_kept_in_lowest_terms(int numerator, int denominator, string text) =>
        Assert.Equal(text, Rational.Of(numerator, denominator).ToString());

    [Fact]
    public void A_comparison_has_the_sign_of_the_difference()
    {
        var random = new Random(1);
        Rational Fraction() => Rational.Of(random.Next(-70, 70), random.Next(1, 70));

        for (var trial = 0; trial < 20_000; trial++)
        {
            var (a, b) = (Fraction(), Fraction());

            Assert.Equal((a - b).Sign, a.CompareTo(b));
        }
    }

    [Fact]
    public void Decimals_are_exact_and_doubles_are_what_they_are()
    {
        Assert.Equal(Rational.FromDecimal(3, -1), Rational.FromDecimal(1, -1) + Rational.FromDecimal(2, -1));
        Assert.Equal(1200, Rational.FromDecimal(12, 2));
        Assert.Equal(Rational.Of(3602879701896397, BigInteger.One << 55), Rational.FromDouble(0.1));
        Assert.Equal(Rational.Of(1, BigInteger.One << 1074), Rational.FromDouble(double.Epsilon));
        Assert.Equal(Rational.Zero, Rational.FromDouble(-0.0));
    }

    [Fact]
    public void What_is_no_fraction_is_refused()
    {
        Assert.Throws<DivideByZeroException>(() => Rational.Of(1, 0));
        Assert.Throws<NotFiniteNumberException>(() => Rational.FromDouble(double.NaN));
        Assert.Throws<NotFiniteNumberException>(() => Rational.FromDouble(double.NegativeInfinity));
    }

    [Fact]
    public void Arithmetic_and_order_agree_with_the_school_formulas() =>
        Assert.All(Gen.Select(Gen.Long, Positive, Gen.Long, Positive).Cases(), sample =>
        {
            (BigInteger a, BigInteger b, BigInteger c, BigInteger d) = sample;
            var (left, right) = (Rational.Of(a, b), Rational.Of(c, d));
            AssertIs((a * d) + (c * b), b * d, left + right);
            AssertIs((a * d) - (c * b), b * d, left - right);
            AssertIs(a * c, b * d, left * right);
            AssertIs(BigInteger.Abs(a), b, left.Abs());
            Assert.Equal(((a * d) - (c * b)).Sign, left.CompareTo(right));
            Assert.Equal((a * d < c * b, a * d >= c * b), (left < right, left >= right));
            if (!c.IsZero)
            {
                AssertIs(a * d * c.Sign, b * BigInteger.Abs(c), left / right);
            }
        });

    [Fact]
    public void Equal_values_reached_in_different_ways_are_equal_and_hash_alike() =>
        Assert.All(Gen.Select(Seeded.Fractions, Seeded.Fractions, Seeded.Fractions).Cases(), sample =>
        {
            var (a, b, c) = sample;
            Assert.Equal(a * (b + c), (c * a) + (b * a));
            Assert.Equal(a.GetHashCode(), (a + b - b).GetHashCode());
        });

    [Fact]
    public void Every_double_comes_back_unchanged() =>
        Assert.All(Seeded.Doubles.Cases().Concat([double.Epsilon, double.MaxValue, double.MinValue, 1e-310]), value =>
        {
            var exact = Rational.FromDouble(value);
            Assert.Equal((value, value, value), (exact.ToDouble(), exact.RoundUp(), exact.RoundDown()));
        });

    [Theory]
    [InlineData(-40, 40)]
    [InlineData(-345, -320)]
    [InlineData(285, 295)]
    public void Rounding_to_the_nearest_double_agrees_with_the_runtime(int lowestExponent, int highestExponent) =>
        Assert.All(Gen.Select(Gen.Long, Gen.Int[lowestExponent, highestExponent]).Cases(3000), sample => Assert.Equal(
            double.Parse(FormattableString.Invariant($"{sample.Item1}e{sample.Item2}"), CultureInfo.InvariantCulture),
            Rational.FromDecimal(sample.Item1, sample.Item2).ToDouble()));

    [Fact]
    public void A_tie_rounds_to_even_and_anything_past_it_rounds_away()
    {
        var (half, tiny) = (Rational.Of(1, BigInteger.One << 53), Rational.Of(1, BigInteger.One << 2000));
        var least = Rational.FromDouble(double.Epsilon);
        Assert.Equal(1, (1 + half).ToDouble());
        Assert.Equal(Math.BitIncrement(1.0), (1 + half + tiny).ToDouble());
        Assert.Equal(2 * double.Epsilon, (least * Rational.Of(5, 2)).ToDouble());
        Assert.Equal(3 * double.Epsilon, ((least * Rational.Of(5, 2)) + tiny).ToDouble());
        Assert.Equal(double.Epsilon, ((least / 2) + tiny).ToDouble());
    }

    [Fact]
    public void Directed_rounding_gives_the_two_doubles_around_the_value() =>
        Assert.All(Seeded.Fractions.Cases(), value =>
        {
            var (down, up) = (value.RoundDown(), value.RoundUp());
            Assert.True(Rational.FromDouble(down) <= value && value <= Rational.FromDouble(up));
            Assert.True(up == down || up == Math.BitIncrement(down));
        });

    [Fact]
    public void Directed_rounding_stays_on_its_side_out_of_range()
    {
        var (huge, tiny) = (Rational.FromDecimal(1, 400), Rational.FromDecimal(1, -400));
        Assert.Equal((double.MaxValue, double.PositiveInfinity), (huge.RoundDown(), huge.RoundUp()));
        Assert.Equal((double.NegativeInfinity, double.MinValue), ((-huge).RoundDown(), (-huge).RoundUp()));
        Assert.Equal((0, double.Epsilon), (tiny.RoundDown(), tiny.RoundUp()));
    }

    private static void AssertIs(BigInteger numerator, BigInteger denominator, Rational actual)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator);
        Assert.Equal((numerator / common, denominator / common), (actual.Numerator, actual.Denominator));
    }
}
