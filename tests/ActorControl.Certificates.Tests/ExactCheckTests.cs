using ActorControl.Algebra;

namespace ActorControl.Certificates.Tests;

public class ExactCheckTests
{
    private static readonly Polynomial<Rational> X = Polynomial<Rational>.Variable(0);
    private static readonly Polynomial<Rational> Y = Polynomial<Rational>.Variable(1);
    private static readonly Rational Tiny = Rational.FromDecimal(1, -400);
    private static readonly ImmutableArray<Monomial> Linear = [Monomial.Of(0), Monomial.Of(1)];
    private static readonly NonNegativityProof DifferenceSquared = new([new SquareSum(Linear, [[1, -1]])], []);
    private static readonly NonNegativityProof NoSquares = new([new SquareSum(Linear, [])], []);

    [Fact]
    public void An_exact_identity_is_accepted() => Assert.True(DifferenceSquared.Proves((X - Y).Pow(2)));

    [Fact]
    public void An_error_far_below_any_double_is_refused()
    {
        Assert.False(DifferenceSquared.Proves((X - Y).Pow(2) - (Tiny * X * X)));
        Assert.False(DifferenceSquared.Proves((X - Y).Pow(2) - (Tiny * X * Y)));
        Assert.False(DifferenceSquared.Proves((X - Y).Pow(2) - Tiny));
    }

    [Fact]
    public void A_remainder_is_accepted_exactly_up_to_the_inequality_of_the_means()
    {
        var diagonal = (X * X) + ((Rational)9 * Y * Y);

        Assert.True(NoSquares.Proves(diagonal + ((Rational)6 * X * Y)));
        Assert.False(NoSquares.Proves(diagonal + ((6 + Tiny) * X * Y)));
    }

    [Fact]
    public void Cross_terms_cannot_each_spend_the_same_diagonal()
    {
        var z = Polynomial<Rational>.Variable(2);
        var proof = new NonNegativityProof([new SquareSum([.. Linear, Monomial.Of(2)], [])], []);

        Assert.False(proof.Proves((X * X) + (Y * Y) + (z * z) - ((Rational)2 * ((X * Y) + (Y * z) + (X * z)))));
    }

    [Fact]
    public void Two_negative_diagonals_cover_nothing() => Assert.False(NoSquares.Proves((X * Y) - (X * X) - (Y * Y)));

    [Fact]
    public void A_short_row_leaves_out_its_leading_zeros()
    {
        var proof = new NonNegativityProof([new SquareSum(Linear, [[3]])], []);

        Assert.True(proof.Proves((Rational)9 * Y * Y));
        Assert.False(proof.Proves((Rational)9 * X * X));
    }

    [Fact]
    public void A_multiplier_counts_only_with_its_domain()
    {
        var proof = new NonNegativityProof([], [[new SquareSum([Monomial.Of(0)], [[1]])]]);
        var claim = (X * X) - X.Pow(4);

        Assert.True(proof.Proves(claim, Rational.One - (X * X)));
        Assert.False(proof.Proves(claim, (Rational)2 - (X * X)));
        Assert.False(proof.Proves(claim));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_proof_with_a_number_that_is_not_finite_proves_nothing(double value) =>
        Assert.False(new NonNegativityProof([new SquareSum(Linear, [[value]])], []).Proves(X * X));

    [Fact]
    public void A_row_longer_than_its_basis_proves_nothing() =>
        Assert.False(new NonNegativityProof([new SquareSum(Linear, [[0, 0, 0]])], []).Proves(X * X));

    [Fact]
    public void A_floor_must_be_positive_and_confine_every_state()
    {
        var (x, y) = (Polynomial.Variable(0), Polynomial.Variable(1));
        bool Proves(Polynomial<double> floor) =>
            new DefinitenessProof(floor, NoSquares).Proves(floor.ToExact(), [0, 1]);

        Assert.True(Proves((x * x) + y.Pow(4)));
        Assert.False(Proves(x * x));
        Assert.False(Proves((x * x) - (y * y)));
        Assert.False(Proves((x * x) + y.Pow(3)));
        Assert.False(Proves((x * x) + (x * x * y * y)));
        Assert.False(Proves((x * x) + (y * y) + 1.0));
    }
}
