using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Tests.Sdp;

/// <summary>
/// Problems on one 2 × 2 block. A row lists the coefficients of X00, X01 and X11, and then the right-hand side.
/// </summary>
public sealed class DegenerateProblemTests
{
    private static readonly SdpOptions Inside = new() { StopInside = new InteriorGap(2e-3, 1e-5) };

    [Fact]
    public void The_empty_problem_has_optimum_zero() => AssertOptimum(0, new SdpProblem());

    [Fact]
    public void With_no_constraints_a_definite_cost_has_optimum_zero() => AssertOptimum(0, Problem([1, 1, 1]));

    [Fact]
    public void With_no_constraints_an_indefinite_cost_is_unbounded() =>
        AssertStatus(SdpStatus.DualInfeasible, Problem([1, 3, 1]));

    [Fact]
    public void Repeated_dependent_and_empty_constraints_change_nothing()
    {
        var problem = Problem(
            [1, 0, 1], [0, 1, 0, 1], [0, 3, 0, 3], [0, 0, 0, 0], [1, 0, -1, 0], [0.1, 0.7, -0.1, 0.7]);
        AssertOptimum(2, problem);
    }

    [Fact]
    public void Dependent_constraints_that_disagree_are_infeasible() =>
        AssertStatus(SdpStatus.PrimalInfeasible, Problem([1, 0, 1], [1, 1, 0, 1], [0, 1, 1, 1], [1, 2, 1, 2.01]));

    [Fact]
    public void An_empty_constraint_with_a_right_hand_side_is_infeasible() =>
        AssertStatus(SdpStatus.PrimalInfeasible, Problem([1, 0, 1], [0, 0, 0, 1e-3]));

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1.001, 0)]
    [InlineData(1.001, 1)]
    public void A_correlation_above_one_is_infeasible(double correlation, double cost)
    {
        var problem = Problem([cost, 0, 0], [1, 0, 0, 1], [0, 0, 1, 1], [0, 1, 0, correlation]);
        AssertStatus(SdpStatus.PrimalInfeasible, problem);
    }

    [Fact]
    public void A_correlation_just_below_one_is_feasible() =>
        AssertOptimum(0, Problem([0, 0, 0], [1, 0, 0, 1], [0, 0, 1, 1], [0, 1, 0, 0.99999]));

    [Fact]
    public void An_unbounded_optimal_face_is_reached() => AssertOptimum(1, Problem([1, 0, 0], [1, 0, 0, 1]));

    [Fact]
    public void A_problem_with_no_interior_is_solved() =>
        AssertOptimum(1, Problem([0, 0, 1], [1, 0, 0, 0], [1, 0, 1, 1]));

    [Fact]
    public void With_no_objective_the_point_is_far_inside()
    {
        var problem = Problem([0, 0, 0], [1, 0, 1, 2], [0, 1, 0, 0.5]);
        SdpSolution solution = SdpSolver.Solve(problem, Inside, CancellationToken.None);

        Assert.InRange(solution.Iterations, 1, 5);
        Assert.True(PlantedProblem.IsAbove(solution.Block(0), 2, 0.25));
    }

    [Fact]
    public void Unused_scalars_and_empty_blocks_change_nothing()
    {
        SdpProblem problem = Problem([1, 0, 1], [0, 1, 0, 1]);
        problem.AddBlock(0);
        problem.AddScalar(free: true);
        problem.AddScalar(free: false);

        AssertOptimum(2, problem);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_unused_scalar_that_pays_is_unbounded(bool free)
    {
        SdpProblem problem = Problem([1, 0, 1], [0, 1, 0, 1]);
        problem.AddObjectiveCoefficient(problem.AddScalar(free), -1);

        AssertStatus(SdpStatus.DualInfeasible, problem);
    }

    [Fact]
    public void Dependent_free_scalars_need_no_block()
    {
        var problem = new SdpProblem();
        int sum = problem.AddConstraint(3);
        for (int i = 0; i < 2; i++)
        {
            int scalar = problem.AddScalar(free: true);
            problem.AddCoefficient(sum, scalar, 1);
            problem.AddObjectiveCoefficient(scalar, 2);
        }

        AssertOptimum(6, problem);
    }

    private static SdpProblem Problem(double[] cost, params double[][] rows)
    {
        var problem = new SdpProblem();
        int block = problem.AddBlock(2);
        Array.ForEach(rows, row => problem.AddConstraint(row[3]));
        foreach ((int i, int j) in new[] { (0, 0), (0, 1), (1, 1) })
        {
            double share = i == j ? 1 : 0.5;
            problem.AddObjectiveEntry(block, i, j, share * cost[i + j]);
            for (int k = 0; k < rows.Length; k++)
            {
                problem.AddEntry(k, block, i, j, share * rows[k][i + j]);
            }
        }

        return problem;
    }

    private static void AssertOptimum(double optimum, SdpProblem problem)
    {
        AssertStatus(SdpStatus.Optimal, problem);
        var solution = SdpSolver.Solve(problem, SdpOptions.Default, CancellationToken.None);
        Assert.Equal(optimum, solution.PrimalObjective, 1e-6);
    }

    private static void AssertStatus(SdpStatus status, SdpProblem problem) =>
        Assert.All([SdpOptions.Default, Inside], options =>
    {
        SdpSolution solution = SdpSolver.Solve(problem, options, CancellationToken.None);
        Assert.Equal(status, solution.Status);
        Assert.InRange(solution.Iterations, 0, 20);
    });
}
