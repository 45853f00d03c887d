using System.Globalization;
using System.Numerics;
using ActorControl.Tests;
using CsCheck;

namespace ActorControl.Algebra.Tests;

public class IntervalTests
{
    /// <summary>Numbers from 1e-12 to 100 in size, and multiples of π/2 as near as a double gets.</summary>
    private static readonly Gen<double> Numbers = Gen.Frequency(
        (4, Gen.Select(Gen.Double[-1, 1], Gen.Int[-12, 2], (digits, exponent) => digits * Math.Pow(10, exponent))),
        (4, Gen.Double[-8, 8]),
        (1, Gen.Int[-9, 9].Select(n => n * Math.PI / 2)));

    public static TheoryData<string> Names => [.. Enum.GetValues<Function>().Select(function => function.Name())];

    [Theory]
    [InlineData("exp", 1, "2718281828459045235360287", 24)]
    [InlineData("log", 2, "6931471805599453094172321", 25)]
    [InlineData("log", 10, "2302585092994045684017991", 24)]
    [InlineData("sqrt", 2, "14142135623730950488", 19)]
    [InlineData("atan", 1, "78539816339744830962", 20)]
    [InlineData("sin", 1, "84147098480789650665250", 23)]
    [InlineData("cos", 1, "54030230586813971740094", 23)]
    public void A_function_has_its_published_digits(string name, int argument, string digits, int decimals)
    {
        var published = Rational.FromDecimal(BigInteger.Parse(digits, CultureInfo.InvariantCulture), -decimals);
        var unit = Rational.FromDecimal(1, -decimals);
        var value = ((Interval)argument).Apply(Parse(name));

        Rational[] found = [value.Low, value.High, Precise.Of(name, argument)];
        Assert.All(found, end => Assert.True((end - published).Abs() < unit));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void At_a_point_a_function_is_enclosed_to_a_hundred_bits(string name) =>
        Assert.All(Numbers.Cases(150).Where(x => x > 0 || name is not ("log" or "sqrt")), x =>
        {
            var (value, truth) = (Interval.Of(x).Apply(Parse(name)), Precise.Of(name, Rational.FromDouble(x)));

            AssertContains(value, truth);
            Assert.True(value.Radius <= (1 + (truth * truth)).TimesPowerOfTwo(-100), $"{name}({x}) is loose");
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Over_a_range_every_value_and_every_slope_is_enclosed(string name)
    {
        var defined = 0;
        foreach (var (low, high, inside) in Ranges(100))
        {
            var (function, x) = (Parse(name), Interval.Between(low, high));
            if (x.Apply(function) is not { IsDefined: true } range)
            {
                continue;
            }

            Rational[] values = [.. inside.Select(point => Precise.Of(name, point))];
            Assert.All(values, value => AssertContains(range, value));
            var isWide = inside[2] - inside[0] > Rational.FromDecimal(1, -20);
            if (function.Slope(x, range) is { IsDefined: true } slope && isWide)
            {
                var secant = (values[2] - values[0]) / (inside[2] - inside[0]);
                AssertContains(slope, secant, slack: Rational.FromDecimal(1, -50));
            }

            defined++;
        }

        Assert.InRange(defined, 15, 100);
    }

    [Fact]
    public void Powers_products_and_quotients_enclose_every_choice_of_operands()
    {
        var exponents = Gen.Select(Gen.Int[-9, 9], Gen.Int[1, 10], (n, d) => Rational.Of(n, d)).Cases(200);
        foreach (var (left, right, exponent) in Ranges(200).Zip(Ranges(400).Skip(200), exponents))
        {
            var (x, y) = (Interval.Between(left.Low, left.High), Interval.Between(right.Low, right.High));
            foreach (var (a, b) in left.Inside.SelectMany(_ => right.Inside, (a, b) => (a, b)))
            {
                AssertContains(x * y, a * b);
                AssertContains(x - y, a - b);
                AssertContains(x.Max(y), Rational.Max(a, b));
                Assert.Equal(right.Low.Sign * right.High.Sign > 0, (x / y).IsDefined);
                Assert.True(!(x / y).IsDefined || ((x / y).Low <= a / b && a / b <= (x / y).High));
            }

            if (left.Low.Sign > 0)
            {
                Assert.All(left.Inside, a => AssertContains(x.Pow(exponent), Precise.Power(a, exponent)));
            }
        }
    }

    [Theory]
    [InlineData("sqrt", -1e-300, 1)]
    [InlineData("log", 0, 1)]
    [InlineData("tan", 1.5707963267948966, 1.5707963267948968)]
    [InlineData("tan", 0, 6.3)]
    [InlineData("exp", 0, 1e300)]
    public void A_range_that_leaves_the_domain_is_undefined_and_so_is_all_that_follows(
        string name, double low, double high)
    {
        var value = Interval.Of(low).Hull(Interval.Of(high)).Apply(Parse(name));

        Interval[] results = [value, 0 * value, value.Pow(0), value.Max(1), value.Hull(1), value.Apply(Function.Tanh)];
        Assert.All(results, each => Assert.False(each.IsDefined));
    }

    [Fact]
    public void The_sine_of_a_huge_number_has_the_right_phase() =>
        Assert.Equal(-0.8522008497671888, Interval.Of(1e22).Apply(Function.Sin).Middle.ToDouble(), 1e-15);

    private static Function Parse(string name) => Enum.Parse<Function>(name, ignoreCase: true);

    /// <summary>Ranges with their ends, points between them, and any crest of a sine or cosine.</summary>
    private static IEnumerable<(Rational Low, Rational High, Rational[] Inside)> Ranges(int count) =>
        Gen.Select(Numbers, Numbers, Gen.Double[0, 1], (start, width, share) =>
        {
            var (low, high) = (start, start + Math.Abs(width));
            var quarters = Enumerable.Range(-5, 11).Select(n => n * Math.PI / 2);
            var crests = quarters.Where(crest => low <= crest && crest <= high);
            double[] points = [low, high, Math.Min(high, low + (share * (high - low)))];
            Rational[] inside = [.. points.Concat(crests).Select(Rational.FromDouble)];
            return (inside[0], inside[1], inside);
        }).Cases(count);

    private static void AssertContains(Interval interval, Rational value, Rational slack = default)
    {
        var error = Precise.Error(value) + slack;
        Assert.True(
            interval.IsDefined && interval.Low - error <= value && value <= interval.High + error,
            $"{value.ToDouble()} is outside {interval}");
    }
}
