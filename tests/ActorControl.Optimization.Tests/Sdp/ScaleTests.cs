using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Tests.Sdp;

public sealed class ScaleTests
{
    public static TheoryData<double> Scales => [1e-15, 1e-12, 1e-9, 1e-6, 1, 1e6, 1e9, 1e12];

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_distant_dual_optimum_is_not_taken_for_a_ray(double corner)
    {
        // The dual: minimise x such that [x 1; 1 corner] is semidefinite.
        var problem = new SdpProblem();
        int block = problem.AddBlock(2);
        problem.AddEntry(problem.AddConstraint(1), block, 0, 0, 1);
        problem.AddObjectiveEntry(block, 0, 1, 1);
        problem.AddObjectiveEntry(block, 1, 1, corner);

        SdpSolution solution = Solve(problem);

        Assert.True(solution.IsOptimum, solution.Status.ToString());
        Assert.Equal(-1 / corner, solution.PrimalObjective, Math.Max(1e-6 / corner, 1e-8));
        Assert.Equal(-1 / corner, solution.Dual(0), Math.Max(1e-6 / corner, 1e-8));
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_distant_primal_optimum_is_not_taken_for_a_ray(double corner)
    {
        SdpSolution solution = Solve(Corner(corner));

        Assert.True(solution.IsOptimum, solution.Status.ToString());
        Assert.Equal(1 / corner, solution.Block(0)[0], Math.Max(1e-6 / corner, 1e-8));
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_negative_diagonal_is_infeasible_at_any_scale(double corner) =>
        Assert.Equal(SdpStatus.PrimalInfeasible, Solve(Corner(-corner)).Status);

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_falling_cost_is_unbounded_at_any_scale(double gain)
    {
        var problem = new SdpProblem();
        int block = problem.AddBlock(2);
        problem.AddEntry(problem.AddConstraint(1), block, 0, 0, 1);
        problem.AddObjectiveEntry(block, 1, 1, -gain);

        Assert.Equal(SdpStatus.DualInfeasible, Solve(problem).Status);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_planted_optimum_survives_wild_units(int seed)
    {
        var planted = new PlantedProblem(seed, [4, 6], 2, 1, 9, 6);
        SdpProblem given = planted.Problem;
        var random = new Random(seed);
        double[] units =
            [.. Enumerable.Range(0, 20 + given.ConstraintCount).Select(_ => Math.Pow(10, random.Next(-6, 7)))];
        double Equation(int k) => k == SdpTerm.Objective ? 1 : units[20 + k];
        double Row(SdpTerm term, int row) => units[(6 * (term.Block + 1)) + row];
        var values = given.Terms.ToArray().Zip(
            given.Values.ToArray(), (t, value) => value * Equation(t.Constraint) * Row(t, t.Row) * Row(t, t.Column));
        var sides = given.RightHandSides.ToArray().Select((value, k) => value * Equation(k));

        SdpSolution solution = Solve(given.WithNumbers(values, sides));

        Assert.True(solution.IsOptimum, solution.Status.ToString());
        Assert.Equal(planted.Optimum, solution.PrimalObjective, 1e-5 * (1 + Math.Abs(planted.Optimum)));
    }

    [Theory]
    [InlineData(1e-17)]
    [InlineData(1e-60)]
    public void Negligible_numbers_do_not_move_an_optimum(double noise)
    {
        var planted = new PlantedProblem(1, [4, 6], 2, 1, 9, 6);
        for (int k = 0; k < 4; k++)
        {
            planted.Problem.AddEntry(k, 0, 0, k, noise);
            planted.Problem.AddObjectiveEntry(1, k, 5, noise);
        }

        Assert.Equal(planted.Optimum, Solve(planted.Problem).PrimalObjective, 1e-5);
    }

    /// <summary>Minimise x such that [x 1; 1 corner] is semidefinite.</summary>
    private static SdpProblem Corner(double corner)
    {
        var problem = new SdpProblem();
        int block = problem.AddBlock(2);
        problem.AddEntry(problem.AddConstraint(2), block, 0, 1, 1);
        problem.AddEntry(problem.AddConstraint(corner), block, 1, 1, 1);
        problem.AddObjectiveEntry(block, 0, 0, 1);
        return problem;
    }

    private static SdpSolution Solve(SdpProblem problem) =>
        SdpSolver.Solve(problem, SdpOptions.Default, CancellationToken.None);
}
