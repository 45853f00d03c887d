using CsCheck;

namespace ActorControl.Algebra.Tests;

public class MonomialTests
{
    [Fact]
    public void A_monomial_is_its_sorted_factors()
    {
        var monomial = Monomial.Of(2, 0, 2, 2);
        Assert.Equal("x0*x2^3", monomial.ToString());
        Assert.Equal((4, 3, 0), (monomial.Degree, monomial.PowerOf(2), monomial.PowerOf(1)));
        Assert.Equal(Monomial.Of(0, 2, 2), monomial.Without(2));
        Assert.Equal(Monomial.Of(3, 3, 3, 5), monomial.Rename(variable => 5 - variable));
        Assert.True(monomial.IsIn([0, 2]));
        Assert.False(monomial.IsIn([2]));
    }

    [Fact]
    public void The_empty_product_is_one()
    {
        Assert.Equal(Monomial.One, Monomial.Of());
        Assert.Equal(Monomial.One, Monomial.Of(4).Without(4));
        Assert.Equal("1", Monomial.One.ToString());
    }

    [Theory]
    [InlineData(2, 0, 2, 6)]
    [InlineData(3, 1, 3, 19)]
    [InlineData(4, 4, 4, 35)]
    [InlineData(0, 0, 3, 1)]
    [InlineData(3, 2, 1, 0)]
    public void All_lists_each_monomial_once_in_ascending_order(int variables, int minDegree, int maxDegree, int count)
    {
        var all = Monomial.All(Enumerable.Range(0, variables).Reverse(), minDegree, maxDegree);
        Assert.Equal(count, all.Length);
        Assert.All(all.Zip(all.Skip(1)), pair => Assert.True(pair.First < pair.Second));
    }

    [Fact]
    public void A_product_joins_the_factors_and_keeps_the_order() =>
        Assert.All(Gen.Select(Seeded.Monomials, Seeded.Monomials, Seeded.Monomials).Cases(), sample =>
        {
            var (a, b, c) = sample;
            Assert.Equal(Monomial.Of([.. b.Factors, .. a.Factors]), a * b);
            Assert.Equal((a * b).GetHashCode(), (b * a).GetHashCode());
            Assert.Equal(Math.Sign(a.CompareTo(b)), Math.Sign((a * c).CompareTo(b * c)));
        });
}
