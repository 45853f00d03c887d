using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>One Gram matrix Q of a certificate, which contributes (zᵀ·Q·z)·g to the identity.</summary>
/// <param name="Multiplies">The position of g in the domain, or <see cref="Alone"/> for g = 1.</param>
/// <param name="Basis">The monomials z.</param>
internal sealed record GramBlock(int Multiplies, ImmutableArray<Monomial> Basis)
{
    public const int Alone = -1;

    private static readonly Polynomial<double> One = 1.0;

    public Polynomial<double> Weight(IReadOnlyList<Polynomial<double>> domain) =>
        Multiplies == Alone ? One : domain[Multiplies];
}

/// <summary>
/// Chooses the Gram blocks of a certificate: as small as possible, and with no row that must be zero.
/// </summary>
internal static class GramBases
{
    /// <summary>The most monomials in one group's basis before it is split and pruned.</summary>
    public const int MaxBasis = 1200;

    public static List<GramBlock> Choose(
        IReadOnlyList<Monomial> support, IReadOnlyList<Polynomial<double>> domain, SosShape shape)
    {
        Monomial[] all = [.. support, .. domain.SelectMany(g => g.Terms, (_, term) => term.Monomial)];
        var variables = all.SelectMany(monomial => monomial.Factors.ToArray()).Distinct();
        var groups = shape.Groups.IsEmpty ? [[.. variables]] : shape.Groups;
        int[] grouped = [.. groups.SelectMany(group => group)];
        var counted = all.Where(monomial => shape.ExtraBlocks.IsEmpty || monomial.IsIn(grouped));
        var half = HalfDegree(counted, shape);
        var rows = shape.RowVariables.IsEmpty ? [Monomial.One] : Monomial.All(shape.RowVariables, 1, 1);
        var symmetry = new SignSymmetry(all);

        var blocks = new List<GramBlock>();
        foreach (var group in groups)
        {
            var linear = group.Intersect(shape.LinearVariables);
            var spokes = Monomial.All(group.Intersect(shape.Spokes), 1, 1);
            var general = group.RemoveRange([.. shape.LinearVariables, .. shape.Spokes, .. shape.RowVariables]);
            RefuseIfTooLarge(general.Length, half, rows.Length);
            var within = Enumerable.Range(0, domain.Count)
                .Where(k => domain[k].Terms.All(term => term.Monomial.IsIn(group.AsSpan())));
            foreach (var k in within.Prepend(GramBlock.Alone))
            {
                var top = k == GramBlock.Alone ? half : half - ((domain[k].Degree + 1) / 2);
                var alone = k == GramBlock.Alone ? Monomial.All(linear, 1, 1) : [];
                var monomials = Monomial.All(general, 0, top).AddRange(alone);
                if (k == GramBlock.Alone || !domain[k].Variables().Any(shape.Spokes.Contains))
                {
                    var hubs = monomials.Where(hub => hub.Degree < top);
                    monomials = monomials.AddRange(hubs.SelectMany(hub => spokes, (hub, spoke) => hub * spoke));
                }

                var squared = monomials.SelectMany(_ => rows, (z, row) => z * row);
                blocks.AddRange(squared.GroupBy(symmetry.ClassOf).Select(basis => new GramBlock(k, [.. basis])));
            }
        }

        blocks.AddRange(shape.ExtraBlocks.SelectMany(
            block => block.Basis.GroupBy(symmetry.ClassOf), (block, basis) => block with { Basis = [.. basis] }));
        var reachable = support.ToHashSet();
        while (ForcedToZero(blocks, reachable, domain) is { Count: > 0 } forced)
        {
            blocks = [.. blocks.Select((block, b) =>
                block with { Basis = block.Basis.RemoveAll(z => forced.Contains((b, z))) })];
        }

        return WithoutRepeats(blocks);
    }

    /// <summary>The number of monomials up to the given degree.</summary>
    public static double CountMonomials(int variables, int degree) =>
        Enumerable.Range(1, degree).Aggregate(1.0, (count, k) => count * (variables + k) / k);

    /// <summary>Half the degree of an identity of this shape that has these monomials.</summary>
    public static int HalfDegree(IEnumerable<Monomial> monomials, SosShape shape)
    {
        var degrees = monomials.Select(monomial => monomial.Degree - shape.RowVariables.Sum(monomial.PowerOf));
        return (degrees.Aggregate(shape.Degree, Math.Max) + 1) / 2;
    }

    public static void RefuseIfTooLarge(int variables, int half, int rows)
    {
        if (rows * CountMonomials(variables, half) > MaxBasis)
        {
            throw new SosTooLargeException(
                $"a certificate of degree {2 * half} in {variables} variables "
                + $"needs more than the limit of {MaxBasis} monomials");
        }
    }

    // Where a monomial's coefficient must be 0 and only diagonal entries of one sign produce it, those entries are 0,
    // and their rows with them. Left in, they would leave the program no interior point to round from. Repeating this
    // removes what lies outside the Newton polytope, and the low degrees of a polynomial that vanishes at the origin.
    private static HashSet<(int Block, Monomial Monomial)> ForcedToZero(
        List<GramBlock> blocks, HashSet<Monomial> support, IReadOnlyList<Polynomial<double>> domain)
    {
        var diagonals = new Dictionary<Monomial, List<(int Block, Monomial Monomial, int Sign)>>();
        var offDiagonal = new HashSet<Monomial>();
        foreach (var (b, block) in blocks.Index())
        {
            foreach (var (monomial, coefficient) in block.Weight(domain).Terms)
            {
                foreach (var (i, z) in block.Basis.Index())
                {
                    var row = z * monomial;
                    offDiagonal.UnionWith(block.Basis.Take(i).Select(other => row * other));
                    diagonals.TryAdd(row * z, []);
                    diagonals[row * z].Add((b, z, Math.Sign(coefficient)));
                }
            }
        }

        return
        [
            .. diagonals
                .Where(pair => !support.Contains(pair.Key) && !offDiagonal.Contains(pair.Key))
                .Where(pair => pair.Value.All(entry => entry.Sign == pair.Value[0].Sign))
                .SelectMany(pair => pair.Value, (_, entry) => (entry.Block, entry.Monomial)),
        ];
    }

    // Overlapping groups repeat the blocks in their common variables.
    private static List<GramBlock> WithoutRepeats(List<GramBlock> blocks)
    {
        var kept = new List<GramBlock>();
        foreach (var block in blocks.Where(block => !block.Basis.IsEmpty))
        {
            if (!kept.Any(other => other.Multiplies == block.Multiplies && block.Basis.All(other.Basis.Contains)))
            {
                kept.Add(block);
            }
        }

        return kept;
    }
}
