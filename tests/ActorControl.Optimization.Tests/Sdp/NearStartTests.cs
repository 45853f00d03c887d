using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Tests.Sdp;

public class NearStartTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-12)]
    [InlineData(double.NaN)]
    public void Any_near_start_ends_at_the_optimum(double size)
    {
        // The least trace of a semidefinite 2 × 2 matrix whose other entries are 1.
        var problem = new SdpProblem();
        int block = problem.AddBlock(2);
        problem.AddEntry(problem.AddConstraint(2), block, 0, 1, 1);
        problem.AddObjectiveEntry(block, 0, 0, 1);
        problem.AddObjectiveEntry(block, 1, 1, 1);
        var options = new SdpOptions { IsWellScaled = true, NearStart = new StartingPoint(size, size) };

        var solution = SdpSolver.Solve(problem, options, CancellationToken.None);

        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.Equal(2, solution.PrimalObjective, 1e-6);
    }
}
