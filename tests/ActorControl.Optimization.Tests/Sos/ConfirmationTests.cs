using ActorControl.Algebra;
using ActorControl.Optimization.Sos;
using static ActorControl.Optimization.Tests.Sos.Proofs;

namespace ActorControl.Optimization.Tests.Sos;

public class ConfirmationTests
{
    [Theory]
    [InlineData(1e-3)]
    [InlineData(0)]
    public void A_distant_minimum_is_never_overlooked(double margin) => Assert.All(Enumerable.Range(0, 31), power =>
    {
        var (solution, _) = LowerBound(((X * X) + 1.0) * ((Math.ScaleB(1, -power) * X) - 1.0).Pow(2), margin);

        Assert.True(solution.Status is SosStatus.Solved || (solution.Status is SosStatus.Undecided && power > 3));
        Assert.True(solution.Status != SosStatus.Solved || -solution.Objective <= 1e-4, $"{-solution.Objective}");
    });

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void A_tiny_term_that_falls_without_bound_is_not_overlooked(int degree) =>
        Assert.NotEqual(SosStatus.Solved, LowerBound((X * X) + 1.0 - (1e-12 * X.Pow(degree))).Solution.Status);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    [InlineData(1e12)]
    public void A_true_claim_is_proved_in_any_units(double unit)
    {
        var program = new SosProgram();
        var constraint = program.RequireNonNegative((unit * X * X) - X + (1 / unit));

        AssertProved(program.Solve(), constraint);
    }

    [Fact]
    public void A_square_that_was_rounded_is_still_solved()
    {
        var program = new SosProgram();
        program.RequireNonNegative((X - 0.7).Pow(2));
        program.RequireNonNegative(((0.1 * X) - (0.37 * Y)).Pow(2));

        Assert.Equal(SosStatus.Solved, program.Solve().Status);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void A_Lyapunov_search_whose_unknowns_must_cancel_is_solved(int degree)
    {
        var program = new SosProgram();
        var function = program.NewPolynomial(Monomial.All([0, 1], 1, degree));
        program.RequireNonNegative(function - (X * X) - (Y * Y));
        program.RequireNonNegative(-function.DerivativeAlong([0, 1], [Y - X.Pow(3), -(1.7 * X) - Y]));

        Assert.Equal(SosStatus.Solved, program.Solve().Status);
    }

    [Fact]
    public void The_minimum_of_the_Goldstein_Price_function_is_proved()
    {
        var first = 19.0 - (14.0 * (X + Y)) + (3.0 * (X + Y).Pow(2));
        var line = (2.0 * X) - (3.0 * Y);
        var second = 18.0 - (16.0 * line) + (3.0 * line * line);
        var function = (1.0 + ((X + Y + 1.0).Pow(2) * first)) * (30.0 + (line * line * second));

        AssertBound(3, LowerBound(function));
    }
}
