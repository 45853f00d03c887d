using CSparse;
using CSparse.Storage;

namespace ActorControl.Grids.Flow;

/// <summary>An entry of a sparse matrix. Entries at the same place add up.</summary>
internal readonly record struct Entry<T>(int Row, int Column, T Value);

/// <summary>Factors square sparse matrices. A solver that it returns is for one thread at a time.</summary>
internal static class SparseSystem
{
    /// <summary>
    /// A diagonal entry is the pivot while it has this share of its column's largest, which limits fill.
    /// </summary>
    public const double PivotShare = 0.1;

    public const ColumnOrdering Ordering = ColumnOrdering.MinimumDegreeAtPlusA;

    /// <summary>Null if the matrix is singular.</summary>
    public static Func<double[], double[]>? Factor(int size, IEnumerable<Entry<double>> entries) =>
        Solver(size, entries, matrix => CSparse.Double.Factorization.SparseLU.Create(matrix, Ordering, PivotShare));

    /// <inheritdoc cref="Factor(int, IEnumerable{Entry{double}})"/>
    public static Func<Complex[], Complex[]>? Factor(int size, IEnumerable<Entry<Complex>> entries) =>
        Solver(size, entries, matrix => CSparse.Complex.Factorization.SparseLU.Create(matrix, Ordering, PivotShare));

    public static bool IsPositiveDefinite(int size, IEnumerable<Entry<double>> entries) =>
        Solver(size, entries, matrix =>
            CSparse.Double.Factorization.SparseCholesky.Create(matrix, Ordering)) is not null;

    /// <summary>CSparse has no exception type of its own for a missing pivot.</summary>
    public static T? UnlessSingular<T>(Func<T> factor)
        where T : class
    {
        try
        {
            return factor();
        }
        catch (Exception failure) when (failure.GetType() == typeof(Exception))
        {
            return null;
        }
    }

    private static Func<T[], T[]>? Solver<T>(
        int size,
        IEnumerable<Entry<T>> entries,
        Func<CompressedColumnStorage<T>, CSparse.Factorization.ISolver<T>> factor)
        where T : struct, IEquatable<T>, IFormattable
    {
        var storage = new CoordinateStorage<T>(size, size, 8 * size);
        foreach (var (row, column, value) in entries)
        {
            storage.At(row, column, value);
        }

        return UnlessSingular(() => factor(CompressedColumnStorage<T>.OfIndexed(storage))) is not { } factors
            ? null
            : right =>
            {
                var solution = new T[size];
                factors.Solve(right, solution);
                return solution;
            };
    }
}
