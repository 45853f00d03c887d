using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;
using CsCheck;

namespace ActorControl.Optimization.Tests.Sos;

public class SosProgramTests
{
    private static readonly Polynomial<double> X = Polynomial.Variable(0);
    private static readonly Polynomial<double> Y = Polynomial.Variable(1);
    private static readonly Polynomial<double> Z = Polynomial.Variable(2);
    private static readonly Polynomial<double> U = Polynomial.Variable(3);

    [Fact]
    public void The_Choi_Lam_form_is_not_a_sum_of_squares_though_it_is_non_negative()
    {
        var form = (X.Pow(4) * Y.Pow(2)) + (Y.Pow(4) * Z.Pow(2)) + (Z.Pow(4) * X.Pow(2)) - (3.0 * (X * Y * Z).Pow(2));

        Assert.Equal(SosStatus.Infeasible, Ask(form).Status);
    }

    [Fact]
    public void A_monomial_that_no_Gram_entry_reaches_makes_a_program_infeasible()
    {
        Assert.Equal(SosStatus.Infeasible, Ask(U.Pow(4) - (2.0 * X * U)).Status);
        Assert.Equal(SosStatus.Infeasible, Ask(X + (X * Y) + (X * Y * Y)).Status);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void A_sparse_sum_of_squares_has_an_exact_certificate_in_either_order_of_the_variables(int first, int second)
    {
        var (x, y) = (Polynomial.Variable(first), Polynomial.Variable(second));
        var polynomial = (4.0 * x.Pow(4) * y.Pow(6)) + (x * x) - (x * y * y) + (y * y);

        var proof = Ask(polynomial).Proof;

        Assert.NotNull(proof);
        Assert.True(proof.Proves(polynomial.ToExact()));
        Assert.False(proof.Proves((polynomial - (2.0 * x * x)).ToExact()));
    }

    [Fact]
    public void The_lower_bound_from_the_SOSTOOLS_manual_is_reproduced()
    {
        var polynomial = new[] { X, Y, Z, U }.Select(v => v.Pow(4) + 1.0).Aggregate((a, b) => a * b)
            + (2.0 * X) + (3.0 * Y) + (4.0 * Z) + (5.0 * U);
        var program = new SosProgram();
        var bound = program.NewScalar();
        program.RequireNonNegative(polynomial - bound);

        var solution = program.Minimize(-bound);

        Assert.Equal(SosStatus.Solved, solution.Status);
        Assert.Equal(-7.759027, solution.Number(bound), 1e-5);
    }

    [Theory]
    [InlineData(1.1, 2, SosStatus.Infeasible)]
    [InlineData(1.1, 4, SosStatus.Solved)]
    [InlineData(0.9, 4, SosStatus.Infeasible)]
    public void A_bound_on_an_interval_needs_quadratic_multipliers(double top, int degree, SosStatus expected)
    {
        var program = new SosProgram();
        program.RequireNonNegative(top - (X * X), on: [1.0 + X, 1.0 - X], new SosShape { Degree = degree });

        Assert.Equal(expected, program.Solve().Status);
    }

    [Fact]
    public void Each_way_to_pass_the_solvers_limits_is_refused_in_the_same_way()
    {
        var monomials = Monomial.All(Enumerable.Range(0, 30), 0, 4);
        var many = Polynomial<double>.Sum(monomials.Select(monomial => new Term<double>(monomial, 1)));

        Assert.Throws<SosTooLargeException>(() => new SosProgram().RequireZero(many));
        Assert.Throws<SosTooLargeException>(() => new SosProgram().RequireNonNegative(many));
        var basis = Enumerable.Repeat(Monomial.One, 2_000_000);
        Assert.Throws<SosTooLargeException>(() => new SosProgram().NewPolynomial(basis));
    }

    [Fact]
    public void A_margin_gives_up_a_little_of_the_optimum_for_a_proof()
    {
        var program = new SosProgram();
        var top = program.NewScalar();
        var above = program.RequireNonNegative(top - (3.0 * X) - (4.0 * Y), on: [1.0 - (X * X) - (Y * Y)]);

        var solution = program.Minimize(top, margin: 1e-3);

        Assert.InRange(solution.Objective, 5, 5.006);
        Assert.NotNull(solution.Prove(above));
    }

    [Fact]
    public void The_price_of_a_change_is_the_derivative_of_the_optimum()
    {
        // The largest value of 2x − x² is at x = 1, so adding t·x to the slack lowers the bound by t.
        var program = new SosProgram();
        var top = program.NewScalar();
        var above = program.RequireNonNegative(top - (2.0 * X) + (X * X));

        Assert.Equal(-1, program.Minimize(top).Price(above, X), 1e-3);
    }

    [Fact]
    public void Sign_symmetry_and_groups_split_the_Gram_matrix()
    {
        var program = new SosProgram();
        var chain = (X * X) + (Y * Y) + (Z * Z) + (U * U) + (X * Y) + (Y * Z);

        var constraint = program.RequireNonNegative(chain, shape: new SosShape { Groups = [[0, 1], [1, 2, 3]] });

        Assert.Equal(["x0 x1", "x1 x2", "x3"], constraint.Layout.Blocks.Select(block => string.Join(' ', block.Basis)));
        Assert.NotNull(program.Solve().Prove(constraint));
    }

    [Fact]
    public void A_program_past_the_size_limit_is_refused_before_it_is_built()
    {
        var large = Enumerable.Range(0, 40).Select(k => Polynomial.Variable(k).Pow(10)).Aggregate((a, b) => a + b);

        Assert.Throws<SosTooLargeException>(() => new SosProgram().RequireNonNegative(large));
    }

    [Fact]
    public void A_random_sum_of_squares_is_proved_and_no_longer_when_it_dips_below_zero()
    {
        var basis = Monomial.All([0, 1], 0, 2);
        var diagonal = Polynomial<double>.Sum(basis.Select(z => new Term<double>(z * z, 0.05)));
        Gen.Double[-2, 2].Array[basis.Length].Array[1, 4].Sample(
            roots =>
            {
                var polynomial = roots.Aggregate(
                    diagonal,
                    (sum, root) =>
                        sum + Polynomial<double>.Sum(basis.Zip(root, (z, c) => new Term<double>(z, c))).Pow(2));
                var dipping = polynomial - (polynomial.Evaluate(_ => 0.5) * (1 + 1e-9));
                return Ask(polynomial).Proof is not null && Ask(dipping).Proof is null;
            },
            seed: "0N0XIzNsQ0O2",
            iter: 40,
            threads: 1);
    }

    private static (SosStatus Status, NonNegativityProof? Proof) Ask(Polynomial<double> polynomial)
    {
        var program = new SosProgram();
        var constraint = program.RequireNonNegative(polynomial);
        var solution = program.Solve();
        return (solution.Status, solution.Prove(constraint));
    }
}
