using CsCheck;

namespace ActorControl.Algebra.Tests;

public class PolynomialTests
{
    private static readonly Polynomial<double> X = Polynomial.Variable(0);
    private static readonly Polynomial<double> Y = Polynomial.Variable(1);

    private static IEnumerable<(Polynomial<Rational> P, Polynomial<Rational> Q, Rational[] Point)> Pairs =>
        Gen.Select(Seeded.Polynomials, Seeded.Polynomials, Seeded.Fractions.Array[4]).Cases(300);

    [Fact]
    public void A_power_of_a_difference_has_the_binomial_coefficients()
    {
        var cube = (X - Y).Pow(3);
        Assert.Equal("1*x0^3 - 3*x0^2*x1 + 3*x0*x1^2 - 1*x1^3", cube.ToString());
        Assert.Equal((-3, 0), (cube[Monomial.Of(0, 0, 1)], cube[Monomial.One]));
        Assert.Equal((1, 3), ((cube + X).MinDegree, (cube + X).Degree));
    }

    [Fact]
    public void Terms_that_cancel_are_gone()
    {
        Assert.Equal([0], (((X + Y) * (X - Y)) + (Y * Y)).Variables().ToArray());
        Assert.True((0.0 * X).IsZero);
        Assert.Equal("0", (X - X).ToString());
    }

    [Fact]
    public void The_energy_of_a_damped_oscillator_falls_by_the_friction() =>
        Assert.Equal(-1.0 * Y * Y, ((X * X) + (Y * Y)).DerivativeAlong([0, 1], [Y, -X - (0.5 * Y)]));

    [Fact]
    public void Text_has_the_shortest_numbers_that_read_back() =>
        Assert.Equal("-1e-20 + 0.1*x0 - 1e+30*x1", ((0.1 * X) - (1e30 * Y) - 1e-20).ToString());

    [Fact]
    public void Operations_on_polynomials_are_the_same_operations_on_their_values() =>
        Assert.All(Pairs, sample =>
        {
            var (p, q, point) = sample;
            Rational At(Polynomial<Rational> polynomial) => polynomial.Evaluate(variable => point[variable]);

            Assert.Equal(At(p) + At(q), At(p + q));
            Assert.Equal(At(p) - At(q), At(p - q));
            Assert.Equal(At(p) * At(q), At(p * q));
            Assert.Equal(At(p) * At(p) * At(p), At(p.Pow(3)));
            var substituted = p.Substitute(variable => q + (Rational)variable);
            Assert.Equal(p.Evaluate(variable => variable + At(q)), At(substituted));
            Assert.Equal(p.Evaluate(variable => point[variable / 2]), At(p.Rename(variable => variable / 2)));
        });

    [Fact]
    public void Derivatives_obey_the_product_rule() =>
        Assert.All(Pairs, sample =>
        {
            var (p, q, _) = sample;
            Assert.Equal((p.Derivative(1) * q) + (p * q.Derivative(1)), (p * q).Derivative(1));
        });

    [Fact]
    public void Every_result_has_non_zero_terms_in_ascending_order() =>
        Assert.All(Pairs.SelectMany(s => Results(s.P, s.Q)), result =>
        {
            Assert.DoesNotContain(result.Terms, term => term.Coefficient.Sign == 0);
            var neighbours = result.Terms.Zip(result.Terms.Skip(1));
            Assert.All(neighbours, pair => Assert.True(pair.First.Monomial < pair.Second.Monomial));
        });

    [Fact]
    public void Equal_polynomials_hash_alike() =>
        Assert.All(
            Pairs, sample => Assert.Equal((sample.P * sample.Q).GetHashCode(), (sample.Q * sample.P).GetHashCode()));

    [Fact]
    public void Doubles_survive_the_trip_through_exact_coefficients()
    {
        var polynomials = Gen.Select(Seeded.Doubles, Seeded.Doubles, (a, b) => (a * X) + (b * X * Y));
        Assert.All(polynomials.Cases(), p => Assert.Equal(p, p.ToExact().ToDouble()));
    }

    private static Polynomial<Rational>[] Results(Polynomial<Rational> p, Polynomial<Rational> q) =>
        [p + q, p * q, (p * q).Derivative(2), p.Rename(v => 3 - v)];
}
