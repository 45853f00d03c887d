using System.Numerics;
using ActorControl.Algebra;
using Row = System.Collections.Generic.Dictionary<int, ActorControl.Algebra.Rational>;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// Sparse linear equations over the fractions, with more unknowns than they fix. Elimination divides by powers of two
/// where it can, because only such fractions are sums of doubles.
/// </summary>
internal sealed class ExactSystem(int equations, int unknowns)
{
    /// <summary>The column of the constant term: each row reads Σ coefficient·unknown + constant = 0.</summary>
    public const int Constant = -1;

    /// <summary>The bits of all numbers computed, after which a system is given up as too slow.</summary>
    private const long MaxWork = 50_000_000;

    /// <summary>The largest odd pivot for Euclid's algorithm. A correction grows by about the pivot's size.</summary>
    private const int MaxOddPivot = 1 << 16;

    private readonly List<Row> _open = [.. Enumerable.Range(0, equations).Select(_ => new Row())];
    private readonly Stack<(Row Row, int Pivot)> _solved = [];

    // Further unknowns, each a combination of earlier ones.
    private readonly List<Row> _substitutes = [];
    private long _work;

    public void Add(int equation, int unknown, Rational coefficient) => Add(_open[equation], unknown, coefficient);

    /// <summary>
    /// Chooses one unknown to meet each equation. False if they contradict each other, or take too long.
    /// </summary>
    public bool TryEliminate()
    {
        _open.RemoveAll(row => row.Count == 0);
        while (_open.Count > 0)
        {
            if (_work > MaxWork || _open.Exists(row => !Unknowns(row).Any()))
            {
                return false;
            }

            var row = _open.OrderBy(row => row.Count)
                .FirstOrDefault(row => Unknowns(row).Any(entry => OddPart(entry.Value).IsOne), _open[0]);
            var (pivot, size) = Unknowns(row).MinBy(entry => (OddPart(entry.Value), -Math.Abs(entry.Value.ToDouble())));
            Eliminate(EuclidStep(row, pivot, size) ?? row, pivot);
            _open.RemoveAll(other => other.Count == 0);
        }

        return true;
    }

    /// <summary>A point at which all equations hold exactly, near one at which they nearly do.</summary>
    public IEnumerable<Rational> Correct(IEnumerable<Rational> start)
    {
        var point = start.ToList();
        Rational At(Row row) => Unknowns(row)
            .Aggregate(row.GetValueOrDefault(Constant), (sum, entry) => sum + (entry.Value * point[entry.Key]));
        _substitutes.ForEach(combination => point.Add(At(combination)));
        foreach (var (row, pivot) in _solved)
        {
            point[pivot] -= At(row) / row[pivot];
        }

        return point.Take(unknowns);
    }

    private static IEnumerable<KeyValuePair<int, Rational>> Unknowns(Row row) =>
        row.Where(entry => entry.Key != Constant);

    private static BigInteger OddPart(Rational value)
    {
        var product = BigInteger.Abs(value.Numerator) * value.Denominator;
        return product >> (int)BigInteger.TrailingZeroCount(product);
    }

    private static Rational Add(Row row, int column, Rational value)
    {
        var sum = row[column] = row.GetValueOrDefault(column) + value;
        if (sum.Sign == 0)
        {
            row.Remove(column);
        }

        return sum;
    }

    // Solving 3a + 5b = c for a would bring thirds. With a new unknown t = a + b it reads 3t + 2b = c.
    // The result is the equation that defines t, or null if the pivot will do as it is.
    private Row? EuclidStep(Row row, int pivot, Rational size)
    {
        var awkward = Unknowns(row).Where(entry => !(entry.Value / size).Denominator.IsPowerOfTwo).ToArray();
        if (awkward.Length == 0 || OddPart(size) > MaxOddPivot || row.Values.Any(c => !c.Denominator.IsPowerOfTwo))
        {
            return null;
        }

        var (other, coefficient) = awkward[0];
        var whole = coefficient / size * Rational.Of(OddPart(size), OddPart(coefficient))
            * Rational.Of(OddPart(coefficient) / OddPart(size), 1);
        var combination = new Row { [pivot] = 1, [other] = whole };
        _substitutes.Add(combination);
        return new Row(combination) { [unknowns + _substitutes.Count - 1] = -1 };
    }

    private void Eliminate(Row row, int pivot)
    {
        _open.Remove(row);
        _solved.Push((row, pivot));
        foreach (var other in _open.Where(other => other.ContainsKey(pivot)))
        {
            var times = -other[pivot] / row[pivot];
            _work += row.Sum(entry => Add(other, entry.Key, times * entry.Value).BitLength);
        }
    }
}
