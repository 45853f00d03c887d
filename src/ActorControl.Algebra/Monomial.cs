namespace ActorControl.Algebra;

/// <summary>A product of variables, which are numbered from 0. The default value is the monomial 1.</summary>
public readonly struct Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    private readonly int[]? _factors;
    private readonly int _hash;

    private Monomial(int[] sortedFactors)
    {
        _factors = sortedFactors;
        foreach (var variable in sortedFactors)
        {
            _hash = (_hash * 1_000_003) + variable + 1;
        }
    }

    /// <summary>The monomial of degree 0.</summary>
    public static Monomial One => default;

    /// <summary>The variables in ascending order, each repeated as often as its power.</summary>
    public ReadOnlySpan<int> Factors => _factors;

    /// <summary>The total degree.</summary>
    public int Degree => Factors.Length;

    /// <summary>The product of the given variables: <c>Of(0, 0, 2)</c> is x0²·x2.</summary>
    public static Monomial Of(params ReadOnlySpan<int> factors)
    {
        var sorted = factors.ToArray();
        Array.Sort(sorted);
        return new Monomial(sorted);
    }

    /// <summary>Every monomial in the variables whose degree lies in the range, in ascending order.</summary>
    public static ImmutableArray<Monomial> All(IEnumerable<int> variables, int minDegree, int maxDegree)
    {
        var sorted = variables.Distinct().Order().ToArray();
        var all = ImmutableArray.CreateBuilder<Monomial>();
        List<Monomial> layer = [One];
        for (var degree = 0; degree <= maxDegree; degree++)
        {
            if (degree > 0)
            {
                IEnumerable<Monomial> Multiples(Monomial m) =>
                    sorted.Where(v => m.Degree == 0 || v >= m.Factors[^1]).Select(v => m * Of(v));
                layer = [.. layer.SelectMany(Multiples)];
            }

            if (degree >= minDegree)
            {
                all.AddRange(layer);
            }
        }

        return all.ToImmutable();
    }

    /// <summary>The product.</summary>
    public static Monomial operator *(Monomial left, Monomial right)
    {
        if (left.Degree == 0 || right.Degree == 0)
        {
            return left.Degree == 0 ? right : left;
        }

        ReadOnlySpan<int> a = left.Factors, b = right.Factors;
        var merged = new int[a.Length + b.Length];
        for (int i = 0, j = 0, k = 0; k < merged.Length; k++)
        {
            merged[k] = j == b.Length || (i < a.Length && a[i] <= b[j]) ? a[i++] : b[j++];
        }

        return new Monomial(merged);
    }

    /// <summary>Whether the factors are the same.</summary>
    public static bool operator ==(Monomial left, Monomial right) => left.Equals(right);

    /// <summary>Whether the factors differ.</summary>
    public static bool operator !=(Monomial left, Monomial right) => !left.Equals(right);

    /// <summary>Compares by degree, then by factors.</summary>
    public static bool operator <(Monomial left, Monomial right) => left.CompareTo(right) < 0;

    /// <summary>Compares by degree, then by factors.</summary>
    public static bool operator >(Monomial left, Monomial right) => left.CompareTo(right) > 0;

    /// <summary>Compares by degree, then by factors.</summary>
    public static bool operator <=(Monomial left, Monomial right) => left.CompareTo(right) <= 0;

    /// <summary>Compares by degree, then by factors.</summary>
    public static bool operator >=(Monomial left, Monomial right) => left.CompareTo(right) >= 0;

    /// <summary>The power to which the variable appears.</summary>
    public int PowerOf(int variable) => Factors.Count(variable);

    /// <summary>This monomial divided by one of its variables.</summary>
    internal Monomial Without(int variable)
    {
        var at = Factors.IndexOf(variable);
        return new Monomial([.. Factors[..at], .. Factors[(at + 1)..]]);
    }

    /// <summary>The same product with each variable renumbered.</summary>
    internal Monomial Rename(Func<int, int> rename)
    {
        var renamed = Factors.ToArray();
        for (var i = 0; i < renamed.Length; i++)
        {
            renamed[i] = rename(renamed[i]);
        }

        Array.Sort(renamed);
        return new Monomial(renamed);
    }

    /// <summary>Whether every variable of this monomial is among the given ones.</summary>
    internal bool IsIn(ReadOnlySpan<int> variables) => !Factors.ContainsAnyExcept(variables);

    /// <inheritdoc/>
    public int CompareTo(Monomial other)
    {
        ReadOnlySpan<int> a = Factors, b = other.Factors;
        var order = a.Length - b.Length;
        for (var i = 0; order == 0 && i < a.Length; i++)
        {
            order = a[i].CompareTo(b[i]);
        }

        return order;
    }

    /// <inheritdoc/>
    public bool Equals(Monomial other) => _hash == other._hash && CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Monomial other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => _hash;

    /// <summary>The product as text such as <c>x^2*y</c>, or <c>1</c>.</summary>
    public string Format(Func<int, string> nameOf)
    {
        if (Factors is [var only])
        {
            return nameOf(only);
        }

        var powers = new List<string>();
        for (var rest = Factors; !rest.IsEmpty; rest = rest[PowerOf(rest[0])..])
        {
            var power = PowerOf(rest[0]);
            powers.Add(power == 1 ? nameOf(rest[0]) : $"{nameOf(rest[0])}^{power}");
        }

        return Degree == 0 ? "1" : string.Join('*', powers);
    }

    /// <summary>The product with the variables named x0, x1 and so on.</summary>
    public override string ToString() => Format(variable => $"x{variable}");
}
