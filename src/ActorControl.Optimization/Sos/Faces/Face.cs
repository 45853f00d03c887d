using System.Numerics;
using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// A guess at the face of the semidefinite cone on which a singular Gram matrix lies: Q = Σ W_ij·v_i·v_jᵀ, with
/// W positive definite. The v_i generate every integer vector in Q's range, so W has no denominators that Q has not.
/// </summary>
internal static class Face
{
    /// <summary>
    /// The largest integer in a relation or a vector. Larger ones would fit noise, and leave a double no room.
    /// </summary>
    private const long MaxInteger = 1 << 20;

    /// <summary>The v_i, or null if the kernel has no basis of small integers.</summary>
    /// <param name="gram">Q.</param>
    /// <param name="basis">The monomials of Q's rows.</param>
    /// <param name="negligible">The largest pivot that counts as 0.</param>
    /// <param name="accuracy">How far an entry of the kernel may be from its fraction.</param>
    /// <param name="spared">A row that is taken to have no part in the kernel, or −1.</param>
    public static long[][]? Of(
        double[] gram, ImmutableArray<Monomial> basis, double negligible, double accuracy, int spared)
    {
        var lattice = Enumerable.Range(0, basis.Length).Select(i => Unit(i, basis.Length)).ToList();
        foreach (var direction in Kernel(gram, basis, negligible, spared))
        {
            if (ToIntegers(direction, accuracy) is not { } relation || !TryRestrict(lattice, relation))
            {
                return null;
            }
        }

        return [.. lattice];
    }

    private static long[] Unit(int index, int size) => [.. Enumerable.Range(0, size).Select(i => i == index ? 1L : 0)];

    // Gauss-Jordan elimination from the highest degree down, where the relations are simplest. A column is taken for
    // a combination of the pivots as soon as little of it is left, because later pivots would only fit its noise.
    private static IEnumerable<double[]> Kernel(
        double[] gram, ImmutableArray<Monomial> basis, double negligible, int spared)
    {
        double[][] rows = [.. gram.Chunk(basis.Length)];
        List<int> left = [.. Enumerable.Range(0, basis.Length).Where(i => i != spared)], pivots = [];
        while (left.Count > 0)
        {
            if (left.MinBy(i => rows[i][i]) is var free && rows[free][free] <= negligible)
            {
                left.Remove(free);
                yield return [.. rows.Select((row, i) => i == free ? 1 : pivots.Contains(i) ? -row[free] : 0)];
                continue;
            }

            var pivot = left.MaxBy(i => (basis[i].Degree, rows[i][i]));
            left.Remove(pivot);
            pivots.Add(pivot);
            double[] unit = [.. rows[pivot].Select(entry => entry / rows[pivot][pivot])];
            rows = [.. rows.Select(row => row.Zip(unit, (entry, along) => entry - (row[pivot] * along)).ToArray())];
            rows[pivot] = unit;
        }
    }

    private static long[]? ToIntegers(double[] direction, double accuracy)
    {
        if (!direction.All(entry => Math.Abs(entry) <= MaxInteger))
        {
            return null;
        }

        var fractions = Array.ConvertAll(direction, entry => Fraction(entry, accuracy));
        var common = fractions.Aggregate(
            BigInteger.One,
            (multiple, f) => multiple * f.Bottom / BigInteger.GreatestCommonDivisor(multiple, f.Bottom));
        return common <= MaxInteger
            ? Array.ConvertAll(fractions, fraction => fraction.Top * ((long)common / fraction.Bottom))
            : null;
    }

    // The first convergent of the continued fraction that is near enough.
    private static (long Top, long Bottom) Fraction(double value, double accuracy)
    {
        (long Top, long Bottom) before = (1, 0), now = ((long)Math.Round(value), 1);
        for (var rest = value - now.Top; Math.Abs(value - ((double)now.Top / now.Bottom)) > accuracy;)
        {
            var whole = (long)Math.Round(1 / rest);
            (before, now) = (now, ((whole * now.Top) + before.Top, (whole * now.Bottom) + before.Bottom));
            rest = (1 / rest) - whole;
        }

        return now.Bottom < 0 ? (-now.Top, -now.Bottom) : now;
    }

    // Euclid's algorithm on the vectors leaves just one that is not orthogonal to the relation, and that one goes.
    private static bool TryRestrict(List<long[]> lattice, long[] relation)
    {
        long Along(int i) => lattice[i].Zip(relation, (a, b) => a * b).Sum();
        while (Enumerable.Range(0, lattice.Count).Where(i => Along(i) != 0).OrderBy(i => Math.Abs(Along(i))).ToArray()
            is [var least, .. var others])
        {
            if (others.Length == 0)
            {
                lattice.RemoveAt(least);
            }

            foreach (var other in others)
            {
                if (!TryAdd(lattice[other], -Along(other) / Along(least), lattice[least]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool TryAdd(long[] sum, long times, long[] vector)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            if (Math.Abs(sum[i] + ((double)times * vector[i])) > MaxInteger)
            {
                return false;
            }

            sum[i] += times * vector[i];
        }

        return true;
    }
}
