using ActorControl.Algebra;
using ActorControl.Optimization.Sos;
using static ActorControl.Optimization.Tests.Sos.Proofs;

namespace ActorControl.Optimization.Tests.Sos;

public class MatrixInequalityTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(-7, 1)]
    [InlineData(0, 1e4)]
    [InlineData(1, 1e-2)]
    public void The_least_eigenvalue_of_a_second_difference_takes_one_block(double shift, double scale)
    {
        var program = new SosProgram();
        var least = program.NewScalar();
        var diagonal = shift + (2 * scale) - least;
        var above = program.RequirePositiveSemidefinite(
            [[diagonal, -scale, 0], [-scale, diagonal, -scale], [0, -scale, diagonal]]);

        Assert.Equal([3], program.Problem.BlockSizes.ToArray());
        Assert.Equal(6, program.Equations);
        AssertBound(shift + (scale * (2 - Math.Sqrt(2))), (program.Minimize(-least, margin: 1e-3), above));
    }

    [Theory]
    [InlineData(3, SosStatus.Solved)]
    [InlineData(-0.1, SosStatus.Infeasible)]
    public void Lyapunovs_inequality_has_a_solution_just_for_a_damped_oscillator(double damping, SosStatus expected)
    {
        // P ⪰ I and −AᵀP − PA ⪰ I, for A = [0 1; −2 −damping] and P = [p q; q r].
        var program = new SosProgram();
        var (p, q, r) = (program.NewScalar(), program.NewScalar(), program.NewScalar());
        var positive = program.RequirePositiveSemidefinite([[p - 1, q], [q, r - 1]]);
        var falling = program.RequirePositiveSemidefinite(
        [
            [(4 * q) - 1, (2 * r) + (damping * q) - p],
            [(damping * q) - p + r + r, (2 * damping * r) - (2 * q) - 1],
        ]);

        var solution = program.Solve();

        Assert.Equal(expected, solution.Status);
        Assert.All([positive, falling], c => Assert.Equal(expected == SosStatus.Solved, solution.Prove(c) is not null));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    public void A_Schur_complement_gives_the_reciprocal(double corner)
    {
        var program = new SosProgram();
        var top = program.NewScalar();
        program.RequirePositiveSemidefinite([[top, 1], [1, corner]]);

        var solution = program.Minimize(top);

        Assert.Equal(SosStatus.Solved, solution.Status);
        Assert.Equal(1, corner * solution.Objective, 1e-6);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 1)]
    [InlineData(-1, 4)]
    public void The_matrix_of_Gatermann_and_Parrilo_is_a_sum_of_squares(double shift, double scale)
    {
        var x = (scale * X) - shift;
        var program = new SosProgram();
        var constraint = program.RequirePositiveSemidefinite([[(x * x) - (2.0 * x) + 2.0, x], [x, x * x]]);

        AssertProved(program.Solve(), constraint);
    }

    [Fact]
    public void Chois_matrix_is_no_sum_of_squares_though_it_is_semidefinite()
    {
        var program = new SosProgram();
        program.RequirePositiveSemidefinite(
        [
            [(X * X) + (2.0 * Y * Y), -(X * Y), -(X * Z)],
            [-(X * Y), (Y * Y) + (2.0 * Z * Z), -(Y * Z)],
            [-(X * Z), -(Y * Z), (Z * Z) + (2.0 * X * X)],
        ]);

        Assert.Equal(SosStatus.Infeasible, program.Solve().Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_eigenvalues_of_a_reflection_are_bounded_on_a_disc_and_on_its_rim(bool rimOnly)
    {
        // The eigenvalues of [x y; y −x] are ± the distance from the origin.
        var disc = 4.0 - (X * X) - (Y * Y);
        var program = new SosProgram();
        var least = program.NewScalar();
        var above = program.RequirePositiveSemidefinite(
            [[X - least, Y], [Y, -X - least]], on: rimOnly ? [] : [disc], zero: rimOnly ? [disc] : []);
        var solution = program.Minimize(-least, margin: 1e-3);

        var proof = AssertBound(-2, (solution, above));

        var (first, second) = (Polynomial.Variable(2), Polynomial.Variable(3));
        var form = (solution.Value(X - least) * first * first) + (solution.Value(-X - least) * second * second);
        Assert.True(Shows(proof, form + (2.0 * Y * first * second), above.Domain));
        Assert.False(Shows(proof, form + (2.1 * Y * first * second), above.Domain));
        Assert.False(Shows(proof with { Multipliers = [] }, form + (2.0 * Y * first * second), above.Domain));
    }

    [Fact]
    public void A_matrix_and_an_equality_share_an_unknown()
    {
        var circle = (X * X) + (Y * Y) - 1.0;
        var program = new SosProgram();
        var top = program.NewScalar();
        var arc = program.RequireNonNegativeWhere(top - X - Y, zero: [circle], on: [-X]);
        var disc = program.RequirePositiveSemidefinite([[top - X, -Y], [-Y, top + X]], on: [-circle]);

        var solution = program.Minimize(top, margin: 1e-3);

        Assert.InRange(solution.Objective, 1, 1.002);
        Assert.All([arc, disc], constraint => AssertProved(solution, constraint));
    }

    [Fact]
    public void A_matrix_that_is_empty_uneven_or_asymmetric_is_refused_with_the_place()
    {
        var program = new SosProgram();
        var (a, b) = (program.NewScalar(), program.NewScalar());
        string Refusal(SosExpression[][] matrix) =>
            Assert.Throws<ArgumentException>(nameof(matrix), () => program.RequirePositiveSemidefinite(matrix)).Message;

        Assert.Contains("no rows", Refusal([]), StringComparison.Ordinal);
        Assert.Contains("row 1 of 2 has length 1", Refusal([[1, 0], [1]]), StringComparison.Ordinal);
        Assert.Contains("[0][1] and [1][0]", Refusal([[1, a], [b, 1]]), StringComparison.Ordinal);
        Assert.Contains("symmetric", Refusal([[1, 1e-3 * X], [0, 1]]), StringComparison.Ordinal);
        Assert.Equal(0, program.Equations);
    }

    [Fact]
    public void Mirrored_entries_may_differ_by_rounding()
    {
        var program = new SosProgram();
        var constraint = program.RequirePositiveSemidefinite([[1, 0.1 + 0.2], [0.3, 1]]);

        AssertProved(program.Solve(), constraint);
    }
}
