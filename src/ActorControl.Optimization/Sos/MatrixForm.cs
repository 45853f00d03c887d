using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// Turns a symmetric matrix M into yᵀ·M·y, which is non-negative for all y just when M is semidefinite.
/// </summary>
internal static class MatrixForm
{
    /// <summary>
    /// Mirrored entries may differ by this share, as the same sum does when added up in another order.
    /// </summary>
    private const double Asymmetry = 1e-12;

    /// <summary>The key of the part of an entry that no unknown multiplies.</summary>
    private const int Known = -1;

    /// <summary>The form, and its variables y, which follow those of the matrix and those that are taken.</summary>
    public static (SosExpression Form, ImmutableArray<int> Rows) Of(
        IReadOnlyList<IReadOnlyList<SosExpression>> matrix, IEnumerable<int> taken)
    {
        if (FaultOf(matrix) is { } fault)
        {
            throw new ArgumentException(fault, nameof(matrix));
        }

        var used = matrix.SelectMany(row => row).SelectMany(entry => entry.Support(), (_, m) => m.Factors.ToArray());
        var first = used.SelectMany(factors => factors).Concat(taken).DefaultIfEmpty(-1).Max() + 1;
        var terms = UpperTriangle(matrix.Count)
            .Select(at => matrix[at.Row][at.Column] * Polynomial<double>.Of(
                Monomial.Of(first + at.Row, first + at.Column), at.Row == at.Column ? 1 : 2))
            .ToArray();
        var known = Polynomial<double>.Sum(terms.SelectMany(term => term.Known.Terms));
        return (new(known, [.. terms.SelectMany(term => term.Parts)]), [.. Enumerable.Range(first, matrix.Count)]);
    }

    private static string? FaultOf(IReadOnlyList<IReadOnlyList<SosExpression>> matrix)
    {
        if (matrix.Count == 0)
        {
            return "The matrix has no rows. Give it at least one.";
        }

        if (matrix.Index().FirstOrDefault(row => row.Item.Count != matrix.Count) is (var index, { } uneven))
        {
            return $"The matrix must be square, but row {index} of {matrix.Count} has length {uneven.Count}.";
        }

        var parts = matrix.Select(row => row.Select(ByUnknown).ToArray()).ToArray();
        return UpperTriangle(matrix.Count)
            .Where(at => !IsMirrored(parts, at.Row, at.Column))
            .Select(at => $"The matrix must be symmetric, but its entries [{at.Row}][{at.Column}] and "
                + $"[{at.Column}][{at.Row}] differ. Use one expression for both.")
            .FirstOrDefault();
    }

    private static bool IsMirrored(Dictionary<int, Polynomial<double>>[][] parts, int i, int j) =>
        parts[i][j].Keys.Union(parts[j][i].Keys).All(unknown =>
        {
            Polynomial<double> Part(int row, int column) => parts[row][column].GetValueOrDefault(unknown) ?? 0.0;
            var diagonal = Math.Sqrt(Part(i, i).LargestCoefficient() * Part(j, j).LargestCoefficient());
            var size = Math.Max(diagonal, Part(i, j).LargestCoefficient());
            return (Part(i, j) - Part(j, i)).LargestCoefficient() <= Asymmetry * size;
        });

    private static Dictionary<int, Polynomial<double>> ByUnknown(SosExpression entry) =>
        entry.Parts.Add((Known, entry.Known))
            .GroupBy(part => part.Unknown, part => part.Factor)
            .ToDictionary(factors => factors.Key, factors => factors.Aggregate((sum, factor) => sum + factor));

    private static IEnumerable<(int Row, int Column)> UpperTriangle(int size) =>
        Enumerable.Range(0, size).SelectMany(column => Enumerable.Range(0, column + 1), (column, row) => (row, column));
}
