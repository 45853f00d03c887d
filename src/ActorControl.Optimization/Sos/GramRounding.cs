using System.Runtime.InteropServices;
using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Optimization.Sos;

/// <summary>A proof that has not been checked yet.</summary>
/// <param name="Proof">The squares.</param>
/// <param name="Tolerance">
/// About how large an error in any one coefficient the proof absorbs, relative to its largest number or to 1.
/// </param>
internal sealed record RoundedProof(NonNegativityProof Proof, double Tolerance);

/// <summary>
/// Turns a solver's Gram matrices into explicit squares. It first makes the identity hold to rounding error, then holds
/// back a small share of each diagonal; that share is the remainder which absorbs the rounding in the exact check.
/// </summary>
internal static class GramRounding
{
    private static readonly double[] Shares = [1e-6, 1e-8, 1e-10, 1e-12];

    /// <summary>Null when a corrected matrix is not positive definite.</summary>
    public static RoundedProof? Round(
        GramLayout layout, IReadOnlyList<Polynomial<double>> domain, double[][] grams, Polynomial<double> polynomial)
    {
        var residual = new double[layout.Equations];
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            if (layout.EquationOf(monomial) is not (>= 0 and var equation))
            {
                return null;
            }

            residual[equation] = coefficient;
        }

        var room = new double[layout.Equations];
        for (var index = 0; index < grams.Length; index++)
        {
            Subtract(layout.Blocks[index], layout.Targets[index], domain, grams[index], residual, room);
        }

        var sums = new SquareSum[grams.Length];
        var (least, largest) = (double.PositiveInfinity, 1.0);
        foreach (var (index, (multiplies, basis)) in layout.Blocks.Index())
        {
            var isAlone = multiplies == GramBlock.Alone;
            var gram = isAlone
                ? Corrected(grams[index], basis.Length, layout.Targets[index], residual, room)
                : grams[index];
            if (Factor(gram, basis.Length, isAlone ? Shares : [0]) is not var (rows, share))
            {
                return null;
            }

            sums[index] = new SquareSum(basis, rows);
            for (var a = 0; a < basis.Length; a++)
            {
                largest = Math.Max(largest, gram[a * (basis.Length + 1)]);
                least = isAlone ? Math.Min(least, share * gram[a * (basis.Length + 1)]) : least;
            }
        }

        var proof = Assemble(layout, domain.Count, sums);
        return new RoundedProof(proof, room.Contains(0) ? 0 : least / (largest * layout.Equations));
    }

    /// <summary>Sorts the squares of the layout's blocks by the polynomial of the domain that they multiply.</summary>
    public static NonNegativityProof Assemble(GramLayout layout, int multipliers, SquareSum[] sums)
    {
        ImmutableArray<SquareSum> PartsOf(int k) => [.. sums.Where((_, index) => layout.Blocks[index].Multiplies == k)];
        return new(PartsOf(GramBlock.Alone), [.. Enumerable.Range(0, multipliers).Select(PartsOf)]);
    }

    /// <summary>
    /// The squares of a positive definite quadratic form, whose Gram matrix is unique; null if it is not one.
    /// </summary>
    public static NonNegativityProof? RoundQuadratic(Polynomial<double> form, ImmutableArray<int> variables)
    {
        var basis = ImmutableArray.CreateRange(variables, variable => Monomial.Of(variable));
        double[] gram = [.. basis.SelectMany(a => basis.Select(b => form[a * b] / (a == b ? 1 : 2)))];
        return Factor(gram, basis.Length, Shares) is var (rows, _) ? new([new SquareSum(basis, rows)], []) : null;
    }

    // Also adds up, by equation, how much room the free-standing squares have for a correction.
    private static void Subtract(
        GramBlock block,
        int[] targets,
        IReadOnlyList<Polynomial<double>> domain,
        double[] gram,
        double[] residual,
        double[] room)
    {
        var (size, weight, next) = (block.Basis.Length, block.Weight(domain), 0);
        for (var b = 0; b < size; b++)
        {
            for (var a = 0; a <= b; a++)
            {
                var copies = a == b ? 1 : 2;
                room[targets[next]] += block.Multiplies == GramBlock.Alone ? copies * Room(gram, size, a, b) : 0;
                foreach (var term in weight.Terms)
                {
                    residual[targets[next++]] -= copies * gram[(a * size) + b] * term.Coefficient;
                }
            }
        }
    }

    // The least change, measured relative to the diagonal, that removes the residual.
    private static double[] Corrected(double[] gram, int size, int[] targets, double[] residual, double[] room)
    {
        var corrected = new double[gram.Length];
        for (int b = 0, next = 0; b < size; b++)
        {
            for (var a = 0; a <= b; a++, next++)
            {
                var change = residual[targets[next]] * Room(gram, size, a, b) / room[targets[next]];
                corrected[(a * size) + b] = gram[(a * size) + b] + change;
            }
        }

        return corrected;
    }

    private static double Room(double[] gram, int size, int a, int b) => gram[a * (size + 1)] * gram[b * (size + 1)];

    /// <summary>
    /// The Cholesky factor of Q − share·diag(Q), for the first share that leaves it positive definite.
    /// </summary>
    public static (ImmutableArray<ImmutableArray<double>> Rows, double Share)? Factor(
        double[] gram, int size, ReadOnlySpan<double> shares)
    {
        foreach (var share in shares)
        {
            if (Cholesky(gram, size, share) is { } rows)
            {
                return (rows, share);
            }
        }

        return null;
    }

    /// <summary>The rows of R, from the diagonal on, in RᵀR = Q − share·diag(Q). Reads Q's upper triangle.</summary>
    private static ImmutableArray<ImmutableArray<double>>? Cholesky(double[] gram, int size, double share)
    {
        var rows = new ImmutableArray<double>[size];
        for (var r = 0; r < size; r++)
        {
            var row = gram[(r * (size + 1))..((r + 1) * size)];
            row[0] *= 1 - share;
            for (var above = 0; above < r; above++)
            {
                var tail = rows[above].AsSpan()[(r - above)..];
                for (var c = 0; c < row.Length; c++)
                {
                    row[c] -= tail[0] * tail[c];
                }
            }

            if (!(row[0] > 0 && double.IsFinite(row[0])))
            {
                return null;
            }

            var pivot = Math.Sqrt(row[0]);
            for (var c = 0; c < row.Length; c++)
            {
                row[c] /= pivot;
            }

            rows[r] = ImmutableCollectionsMarshal.AsImmutableArray(row);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(rows);
    }
}
