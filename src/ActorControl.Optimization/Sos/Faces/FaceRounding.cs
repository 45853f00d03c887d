using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// Rounds Gram matrices that must be singular, such as that of (x − y)². They have no room for a remainder, so the
/// identity is made exact: guess each matrix's face, solve again on the faces, correct that point in fractions,
/// and write it as squares.
/// </summary>
internal static class FaceRounding
{
    /// <summary>The most entries of all Gram matrices together. Exact elimination is slow past this.</summary>
    private const int MaxEntries = 5_000;

    /// <summary>
    /// The shares of the largest diagonal entry below which a pivot is taken for 0. A solver nears a face only as some
    /// root of its residual, so several are tried.
    /// </summary>
    private static readonly double[] Cutoffs = [1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3];

    /// <summary>Unchecked proofs, one for each guess that leads to any.</summary>
    public static IEnumerable<NonNegativityProof> Candidates(
        GramLayout layout, IReadOnlyList<Polynomial<double>> domain, double[][] grams, Polynomial<Rational> polynomial)
    {
        if (grams.Sum(gram => gram.Length) > MaxEntries || polynomial.Terms.Any(t => layout.EquationOf(t.Monomial) < 0))
        {
            return [];
        }

        return Guesses(layout, grams)
            .Where(faces => faces.Length == grams.Length)
            .DistinctBy(faces => string.Join(';', faces.Select(face => string.Join(',', face.SelectMany(v => v)))))
            .Select(faces => Round(layout, domain, faces, polynomial))
            .OfType<NonNegativityProof>();
    }

    // The margin of a bound is a small pivot at the monomial 1 that is not 0, so each guess first spares that row.
    private static IEnumerable<long[][][]> Guesses(GramLayout layout, double[][] grams)
    {
        var largest = grams.SelectMany(gram => gram).DefaultIfEmpty().Max();
        return
            from sparesOne in (bool[])[true, false]
            from cutoff in Cutoffs
            select layout.Blocks.Zip(grams, (block, gram) =>
            {
                var spared = sparesOne && block.Multiplies == GramBlock.Alone ? block.Basis.IndexOf(Monomial.One) : -1;
                return Face.Of(gram, block.Basis, cutoff * largest, Math.Sqrt(cutoff), spared);
            }).OfType<long[][]>().ToArray();
    }

    private static NonNegativityProof? Round(
        GramLayout layout, IReadOnlyList<Polynomial<double>> domain, long[][][] faces, Polynomial<Rational> polynomial)
    {
        var entries = Entries(layout, domain, faces).ToArray();
        var system = new ExactSystem(layout.Equations, entries.Length);
        foreach (var (unknown, product) in entries.Select(entry => entry.Product).Append(-polynomial).Index())
        {
            foreach (var (monomial, coefficient) in product.Terms)
            {
                var column = unknown < entries.Length ? unknown : ExactSystem.Constant;
                system.Add(layout.EquationOf(monomial), column, coefficient);
            }
        }

        if (!system.TryEliminate() || SolveOn(faces, layout, entries, polynomial) is not { IsOptimum: true } inside)
        {
            return null;
        }

        var point = system.Correct(entries.Select(entry => Rational.FromDouble(inside.At(entry.Place))));
        var inner = Array.ConvertAll(faces, face => Array.ConvertAll(face, _ => new Rational[face.Length]));
        foreach (var (((_, block, i, j), _), value) in entries.Zip(point))
        {
            inner[block][i][j] = inner[block][j][i] = value;
        }

        var sums = new SquareSum[faces.Length];
        foreach (var (index, block) in layout.Blocks.Index())
        {
            if (ExactSquares.Of(inner[index], faces[index]) is not { } rows)
            {
                return null;
            }

            sums[index] = new SquareSum(block.Basis, rows);
        }

        return GramRounding.Assemble(layout, domain.Count, sums);
    }

    private static IEnumerable<Entry> Entries(
        GramLayout layout, IReadOnlyList<Polynomial<double>> domain, long[][][] faces) =>
        from block in layout.Blocks.Index()
        let weight = block.Item.Weight(domain).ToExact()
        let roots = Array.ConvertAll(faces[block.Index], vector =>
            Polynomial<Rational>.Sum(block.Item.Basis.Zip(vector, (z, times) => new Term<Rational>(z, (int)times))))
        from j in Enumerable.Range(0, roots.Length)
        from i in Enumerable.Range(0, j + 1)
        let place = new SdpTerm(0, block.Index, i, j)
        select new Entry(place, (Rational)place.Copies * (roots[i] * roots[j] * weight));

    // On the right faces the program has an interior, so this point is far more accurate than the first.
    private static SdpSolution SolveOn(
        long[][][] faces, GramLayout layout, Entry[] entries, Polynomial<Rational> polynomial)
    {
        var known = new double[layout.Equations];
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            known[layout.EquationOf(monomial)] = coefficient.ToDouble();
        }

        var problem = new SdpProblem();
        Array.ForEach(faces, face => problem.AddBlock(face.Length));
        Array.ForEach(known, value => problem.AddConstraint(value));
        foreach (var (place, product) in entries)
        {
            foreach (var (monomial, coefficient) in product.Terms)
            {
                var value = coefficient.ToDouble() / place.Copies;
                problem.AddEntry(layout.EquationOf(monomial), place.Block, place.Row, place.Column, value);
            }
        }

        return SdpSolver.Solve(problem, new SdpOptions { StopInside = default(InteriorGap) }, CancellationToken.None);
    }

    /// <summary>An unknown W_ij with i ≤ j, and the polynomial that it multiplies in the identity.</summary>
    private sealed record Entry(SdpTerm Place, Polynomial<Rational> Product);
}
