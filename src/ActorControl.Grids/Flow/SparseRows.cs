using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace ActorControl.Grids.Flow;

/// <summary>A square matrix whose pattern is fixed, so that it is ordered once and factored many times.</summary>
internal sealed class SparseRows
{
    // CSparse stores columns, so this is the transpose.
    private readonly SparseMatrix _transpose;
    private readonly int[] _order;

    /// <param name="pattern">The columns of each row, in ascending order.</param>
    public SparseRows(int[][] pattern)
    {
        var starts = new int[pattern.Length + 1];
        foreach (var (row, columns) in pattern.Index())
        {
            starts[row + 1] = starts[row] + columns.Length;
        }

        _transpose =
            new(pattern.Length, pattern.Length, new double[starts[^1]], [.. pattern.SelectMany(row => row)], starts);
        _order = AMD.Generate(_transpose, SparseSystem.Ordering);
    }

    /// <summary>The values of a row, in the order of its pattern.</summary>
    public Span<double> this[int row] =>
        _transpose.Values.AsSpan(_transpose.ColumnPointers[row].._transpose.ColumnPointers[row + 1]);

    /// <summary>What solves for a right-hand side into the second array; null if the matrix is singular.</summary>
    public Action<double[], double[]>? Factor() =>
        SparseSystem.UnlessSingular(() => SparseLU.Create(_transpose, _order, SparseSystem.PivotShare)) is { } factors
            ? factors.SolveTranspose
            : null;
}
