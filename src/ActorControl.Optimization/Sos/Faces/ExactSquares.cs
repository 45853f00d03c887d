using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// Writes Σ W_ij·v_i·v_jᵀ as squares of rows of doubles, with no remainder. A Cholesky factor cut to few bits takes
/// most of W. The rest is diagonally dominant, and so a positive combination of the squares of v_i and v_i ± v_j.
/// </summary>
internal static class ExactSquares
{
    /// <summary>
    /// The bits of a weight that one root takes off. Few enough that a double's square root is exact.
    /// </summary>
    private const int Bits = 30;

    /// <summary>The shares of the diagonal to hold back from the factor. A smaller one needs more bits.</summary>
    private static readonly double[] Shares = [1e-3, 1e-5, 1e-7, 1e-9, 1e-11];

    /// <summary>Null unless W is clearly positive definite, and its denominators are powers of two.</summary>
    public static ImmutableArray<ImmutableArray<double>>? Of(Rational[][] inner, long[][] vectors)
    {
        var size = inner.Length;
        if (inner.Where((row, i) => row[i].Sign <= 0 || row.Any(entry => !entry.Denominator.IsPowerOfTwo)).Any())
        {
            return null;
        }

        // In these units the diagonal is near 1, so that dominance is not lost between large rows and small.
        int[] units = [.. inner.Select((row, i) => Math.ILogB(row[i].ToDouble()) / 2)];
        Rational[] scaled =
            [.. inner.SelectMany((row, i) => row.Select((w, j) => w.TimesPowerOfTwo(-units[i] - units[j])))];
        if (GramRounding.Factor([.. scaled.Select(entry => entry.ToDouble())], size, Shares) is not var (factor, share))
        {
            return null;
        }

        // The cuts in one row of W add up to less than the share. Spare bits keep the sums of the vectors exact.
        var kept = 2 - Math.ILogB(share / Math.Pow(size + 1, 1.5));
        var squares = new List<double[]>();
        foreach (var tail in factor)
        {
            double[] row = [.. new double[size - tail.Length], .. tail.Select(entry => Cut(entry, kept))];
            squares.Add(row);
            var exact = Array.ConvertAll(row, Rational.FromDouble);
            scaled = [.. scaled.Select((entry, at) => entry - (exact[at / size] * exact[at % size]))];
        }

        for (var i = 0; i < size; i++)
        {
            var spare = scaled[i * (size + 1)];
            foreach (var j in Enumerable.Range(0, size).Where(j => j != i))
            {
                var entry = scaled[(i * size) + j];
                spare -= entry.Abs();
                squares.AddRange(j > i ? Roots(entry.Abs()).Select(root => Pair(i, root, j, entry.Sign * root)) : []);
            }

            if (spare.Sign < 0)
            {
                return null;
            }

            squares.AddRange(Roots(spare).Select(root => Pair(i, root, i, root)));
        }

        return [.. squares.Select(InBasis)];

        double[] Pair(int i, double first, int j, double second)
        {
            var row = new double[size];
            (row[i], row[j]) = (first, second);
            return row;
        }

        ImmutableArray<double> InBasis(double[] row) =>
            [.. vectors[0].Select((_, c) => row.Select((x, i) => Math.ScaleB(x, units[i]) * vectors[i][c]).Sum())];
    }

    private static double Cut(double entry, int bits) => Math.ScaleB(Math.Round(Math.ScaleB(entry, bits)), -bits);

    // Short numbers whose squares add up to the weight: greedily, on the integers that count its last bit.
    private static IEnumerable<double> Roots(Rational weight)
    {
        var half = (int)(weight.Denominator.GetBitLength() / 2);
        for (var rest = weight.TimesPowerOfTwo(2 * half).Numerator; !rest.IsZero;)
        {
            var dropped = (int)Math.Max(0, (rest.GetBitLength() - Bits) / 2);
            var root = Math.Floor(Math.Sqrt((double)(rest >> (2 * dropped))));
            rest -= BigInteger.Pow(new BigInteger(root) << dropped, 2);
            yield return Math.ScaleB(root, dropped - half);
        }
    }
}
