using ActorControl.Optimization.Sdp;
using CsCheck;

namespace ActorControl.Optimization.Tests.Sdp;

public sealed class SdpSolverTests
{
    private static readonly SdpOptions Inside = new() { StopInside = new InteriorGap(2e-3, 1e-5) };

    [Fact]
    public void The_theta_number_of_the_pentagon_is_the_root_of_five()
    {
        var problem = new SdpProblem();
        int block = problem.AddBlock(5), trace = problem.AddConstraint(1);
        for (int i = 0; i < 5; i++)
        {
            problem.AddEntry(trace, block, i, i, 1);
            problem.AddEntry(problem.AddConstraint(0), block, i, (i + 1) % 5, 1);
            for (int j = i; j < 5; j++)
            {
                problem.AddObjectiveEntry(block, i, j, -1);
            }
        }

        SdpSolution solution = Solve(problem);

        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.Equal(-Math.Sqrt(5), solution.PrimalObjective, 1e-7);
        Assert.Equal(-Math.Sqrt(5), solution.Dual(trace), 1e-7);
    }

    [Fact]
    public void A_constraint_on_free_scalars_alone_holds_and_duals_are_derivatives()
    {
        // The least x with [x, b/2; b/2, 4x] semidefinite is b/4.
        var problem = new SdpProblem();
        int block = problem.AddBlock(2), x = problem.AddScalar(free: true), y = problem.AddScalar(free: true);
        problem.AddObjectiveCoefficient(x, 1);
        foreach (int scalar in new[] { x, y })
        {
            int diagonal = problem.AddConstraint(0);
            problem.AddEntry(diagonal, block, scalar, scalar, 1);
            problem.AddCoefficient(diagonal, scalar, -1);
        }

        int corner = problem.AddConstraint(2), ratio = problem.AddConstraint(0);
        problem.AddEntry(corner, block, 0, 1, 0.25);
        problem.AddEntry(corner, block, 1, 0, 0.75);
        problem.AddCoefficient(ratio, x, 4);
        problem.AddCoefficient(ratio, y, -1);

        SdpSolution solution = Solve(problem);

        Assert.Equal(0.5, solution.Scalar(x), 1e-7);
        Assert.Equal(2, solution.Scalar(y), 1e-7);
        Assert.Equal(0.25, solution.Dual(corner), 1e-6);
    }

    [Theory]
    [InlineData(new[] { 3, 2 }, 1, 1, 4, 3)]
    [InlineData(new[] { 3, 8, 6, 2, 2, 8, 6, 12, 1, 7, 5 }, 8, 2, 22, 4)]
    [InlineData(new[] { 13, 21, 4 }, 0, 3, 18, 150)]
    [InlineData(new[] { 45 }, 3, 0, 330, 3)]
    [InlineData(new[] { 131 }, 0, 0, 40, 30)]
    public void A_planted_optimum_is_found(int[] sizes, int nonNegative, int free, int constraints, int entries)
    {
        var planted = new PlantedProblem(1, sizes, nonNegative, free, constraints, entries);

        SdpSolution solution = Solve(planted.Problem);

        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.Equal(planted.Optimum, solution.PrimalObjective, 1e-6);
        Assert.InRange(PlantedProblem.Residual(planted.Problem, solution), 0, 1e-6);
    }

    [Fact]
    public void Stopping_inside_gives_a_feasible_point_off_the_boundary_within_the_gap()
    {
        var shapes = Gen.Select(Gen.Int[3, 15].Array[1, 10], Gen.Int[0, 3]);
        var random = new PCG(1, 1);
        for (int seed = 0; seed < 200; seed++)
        {
            (int[] sizes, int scalars) = shapes.Generate(random, null, out _);
            var planted = new PlantedProblem(seed, sizes, scalars, scalars / 2, (2 * sizes.Length) + scalars, 5);

            SdpSolution solution = Solve(planted.Problem, Inside);

            Assert.Equal(SdpStatus.Optimal, solution.Status);
            Assert.InRange(solution.PrimalObjective - planted.Optimum, 0, Inside.StopInside!.Value.At(planted.Optimum));
            Assert.InRange(PlantedProblem.Residual(planted.Problem, solution), 0, 1e-9);
            Assert.All(sizes.Index(), block =>
                Assert.True(PlantedProblem.IsAbove(solution.Block(block.Index), block.Item, 1e-9)));
        }
    }

    [Fact]
    public void A_hub_with_thousands_of_constraints_is_solved_without_a_dense_system()
    {
        // A dense system of this order would be past the limit on the factor.
        int[] sizes = [.. Enumerable.Repeat(6, 2500)];
        var planted = new PlantedProblem(2, sizes, 0, 0, 5000, 2);

        SdpSolution solution = Solve(planted.Problem, Inside);

        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.Equal(planted.Optimum, solution.PrimalObjective, 2e-3 * Math.Abs(planted.Optimum));
    }

    [Fact]
    public async Task An_answer_does_not_depend_on_the_thread_or_on_earlier_solves()
    {
        SdpProblem problem = Family(1), poisoned = Family(double.NaN);
        double[] fresh = await Task.Factory.StartNew(
            Answer, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        Assert.Equal(SdpStatus.NumericalFailure, Solve(poisoned).Status);
        Assert.Equal(fresh, Answer());
        Solve(Family(1e200));
        Assert.Equal(fresh, Answer());
        Solve(Family(-3), Inside);
        Assert.Equal(fresh, Answer());

        double[] Answer()
        {
            SdpSolution solution = Solve(problem);
            Assert.Equal(SdpStatus.Optimal, solution.Status);
            double[] scalars = [solution.Iterations, solution.Scalar(2), solution.Dual(3)];
            return [.. scalars, .. solution.Block(0), .. solution.Block(1)];
        }

        static SdpProblem Family(double value)
        {
            SdpProblem member = new PlantedProblem(3, [5, 14, 3], 2, 1, 15, 40).Problem;
            member.AddEntry(4, 1, 0, 1, value - 1);
            member.AddEntry(3, 0, 0, 1, value - 1);
            return member;
        }
    }

    [Fact]
    public void A_solve_ends_at_its_iteration_limit()
    {
        var problem = new PlantedProblem(1, [6], 0, 0, 5, 3).Problem;
        SdpSolution solution = Solve(problem, new SdpOptions { MaxIterations = 2 });

        Assert.Equal((SdpStatus.IterationLimit, 2), (solution.Status, solution.Iterations));
    }

    [Fact]
    public void A_cancelled_solve_throws()
    {
        var cancelled = new CancellationToken(true);
        Assert.Throws<OperationCanceledException>(() => SdpSolver.Solve(new SdpProblem(), Inside, cancelled));
    }

    [Fact]
    public void A_dense_system_past_the_limit_is_refused_with_both_sizes()
    {
        var problem = new SdpProblem();
        int scalar = problem.AddScalar(free: false);
        for (int k = 0; k < 7000; k++)
        {
            problem.AddCoefficient(problem.AddConstraint(1), scalar, 1);
        }

        string message = Assert.Throws<SdpTooLargeException>(() => Solve(problem)).Message;

        Assert.Contains("49,000,000", message, StringComparison.Ordinal);
        Assert.Contains("40,000,000", message, StringComparison.Ordinal);
    }

    private static SdpSolution Solve(SdpProblem problem, SdpOptions? options = null) =>
        SdpSolver.Solve(problem, options ?? SdpOptions.Default, CancellationToken.None);
}
