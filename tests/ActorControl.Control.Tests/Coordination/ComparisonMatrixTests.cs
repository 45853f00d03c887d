using ActorControl.Certificates;
using ActorControl.Control.Coordination;

namespace ActorControl.Control.Tests.Coordination;

public class ComparisonMatrixTests
{
    [Fact]
    public void A_matrix_that_is_Hurwitz_without_negative_row_sums_needs_the_coordinator()
    {
        // The eigenvalues are −2 ± √(4·0.25), so −1 and −3.
        var rows = Rows([-2, 4], [0.25, -2]);

        Assert.Null(ComparisonMatrix.ProveByRowSums(rows));
        Assert.InRange(ComparisonMatrix.ProveHurwitz(rows, [1, 1])!.Rate, 0.999, 1);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.5)]
    public void A_matrix_with_an_eigenvalue_at_or_right_of_zero_is_rejected(double coupling) =>
        Assert.Null(ComparisonMatrix.ProveHurwitz(Rows([-1, coupling], [coupling, -1]), [1, 2]));

    [Fact]
    public void A_negative_entry_off_the_diagonal_is_rejected() =>
        Assert.Null(ComparisonMatrix.ProveHurwitz(Rows([-1, -5], [-5, -1]), [1, 1]));

    [Fact]
    public void Subsystems_without_links_decay_at_the_slowest_rate() =>
        Assert.Equal(0.5, ComparisonMatrix.ProveHurwitz(Rows([-0.5, 0], [0, -1e6]), [1, 1])!.Rate);

    private static ImmutableArray<RowEntry>[] Rows(params double[][] matrix) =>
        [.. matrix.Select(row => row.Select((value, j) => new RowEntry(j, value)).ToImmutableArray())];
}
