using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// The structure of the identity p = Σ squares + Σ σ_k·g_k: its blocks, one equation per monomial, and the equation
/// to which each Gram entry contributes. It depends on monomials and signs only, so like subsystems share one.
/// </summary>
internal sealed class GramLayout
{
    private const int MaxCached = 512;

    private static readonly ConcurrentDictionary<Signature, GramLayout> Cache = new();

    private readonly Dictionary<Monomial, int> _equationOf = [];

    private GramLayout(List<Monomial> support, IReadOnlyList<Polynomial<double>> domain, SosShape shape)
    {
        Blocks = [.. GramBases.Choose(support, domain, shape)];
        Targets =
        [
            .. Blocks.Select(block => (
                from b in Enumerable.Range(0, block.Basis.Length)
                from a in Enumerable.Range(0, b + 1)
                from term in block.Weight(domain).Terms
                select Declare(block.Basis[a] * block.Basis[b] * term.Monomial)).ToArray()),
        ];
        support.ForEach(monomial => Declare(monomial));
    }

    public ImmutableArray<GramBlock> Blocks { get; }

    /// <summary>
    /// By block, the equation of each product in this order: column b, row a ≤ b, term of the block's weight.
    /// </summary>
    public ImmutableArray<int[]> Targets { get; }

    public int Equations => _equationOf.Count;

    public static GramLayout For(List<Monomial> support, IReadOnlyList<Polynomial<double>> domain, SosShape shape)
    {
        var signature = new Signature(support, domain, shape);
        if (Cache.TryGetValue(signature, out var layout))
        {
            return layout;
        }

        if (Cache.Count >= MaxCached)
        {
            Cache.Clear();
        }

        return Cache[signature] = new GramLayout(support, domain, shape);
    }

    /// <summary>The equation of a monomial, or −1 if the identity does not have it.</summary>
    public int EquationOf(Monomial monomial) => _equationOf.GetValueOrDefault(monomial, -1);

    private int Declare(Monomial monomial) =>
        _equationOf.TryAdd(monomial, Equations) ? Equations - 1 : _equationOf[monomial];

    /// <summary>All that a layout depends on, as numbers.</summary>
    private sealed class Signature : IEquatable<Signature>
    {
        private readonly List<int> _numbers = new(256);

        public Signature(List<Monomial> support, IReadOnlyList<Polynomial<double>> domain, SosShape shape)
        {
            Append([shape.Degree, shape.Groups.Length, support.Count]);
            Append(shape.LinearVariables.AsSpan());
            Append(shape.Spokes.AsSpan());
            Append(shape.RowVariables.AsSpan());
            foreach (var group in shape.Groups)
            {
                Append(group.AsSpan());
            }

            _numbers.Add(shape.ExtraBlocks.Length);
            foreach (var (multiplies, basis) in shape.ExtraBlocks)
            {
                Append([multiplies, basis.Length]);
                foreach (var monomial in basis)
                {
                    Append(monomial.Factors);
                }
            }

            support.ForEach(monomial => Append(monomial.Factors));
            foreach (var g in domain)
            {
                _numbers.Add(g.Terms.Length);
                foreach (var (monomial, coefficient) in g.Terms)
                {
                    _numbers.Add(coefficient > 0 ? 1 : -1);
                    Append(monomial.Factors);
                }
            }
        }

        private ReadOnlySpan<int> Numbers => CollectionsMarshal.AsSpan(_numbers);

        public bool Equals(Signature? other) => other is not null && Numbers.SequenceEqual(other.Numbers);

        public override bool Equals(object? obj) => Equals(obj as Signature);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Numbers));
            return hash.ToHashCode();
        }

        private void Append(ReadOnlySpan<int> numbers)
        {
            _numbers.Add(numbers.Length);
            _numbers.AddRange(numbers);
        }
    }
}
