using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control.Coordination;

/// <summary>
/// Proves a sparse comparison matrix A Hurwitz. With no negative entry off its diagonal, it is Hurwitz exactly when
/// A·w &lt; 0 for some positive w, and min_i −(A·w)_i / w_i is then a decay rate.
/// </summary>
internal static class ComparisonMatrix
{
    private const int PowerSteps = 300;

    /// <summary>
    /// The paper's test, w = 1, which each subsystem can make alone. Null if some row sum is not negative.
    /// </summary>
    public static DecayProof? ProveByRowSums(IReadOnlyList<ImmutableArray<RowEntry>> rows) =>
        IsMetzler(rows) ? Prove(rows, []) : null;

    /// <summary>The coordinator's test, which searches for w from the levels. Null if it finds none.</summary>
    public static DecayProof? ProveHurwitz(IReadOnlyList<ImmutableArray<RowEntry>> rows, IReadOnlyList<double> levels)
    {
        if (!IsMetzler(rows))
        {
            return null;
        }

        ImmutableArray<double>[] candidates = [[], [.. levels], TowardsPerronVector(rows, levels)];
        return candidates.Select(weights => Prove(rows, weights)).MaxBy(proof => proof?.Rate ?? 0);
    }

    private static bool IsMetzler(IReadOnlyList<ImmutableArray<RowEntry>> rows) =>
        rows.Index().All(row =>
            row.Item.All(entry => double.IsFinite(entry.Value) && (entry.Value >= 0 || entry.Subsystem == row.Index)));

    private static DecayProof? Prove(IReadOnlyList<ImmutableArray<RowEntry>> rows, ImmutableArray<double> weights)
    {
        if (!weights.All(weight => weight > 0 && double.IsFinite(weight)))
        {
            return null;
        }

        double Weight(int subsystem) => weights.IsEmpty ? 1 : weights[subsystem];
        var decays = rows.Select(
            (row, i) => (-SubsystemChecker.Dot(row, Weight) / Rational.FromDouble(Weight(i))).RoundDown());
        var rate = decays.Min();
        return rate > 0 ? new DecayProof(rate, weights) : null;
    }

    // Power iteration on the non-negative matrix I + A/s. No step lowers the rate that w proves, and with s twice
    // the largest diagonal no weight falls by more than half in a step, so none underflows.
    private static ImmutableArray<double> TowardsPerronVector(
        IReadOnlyList<ImmutableArray<RowEntry>> rows, IReadOnlyList<double> start)
    {
        var diagonal = rows.Select((row, i) => Math.Abs(row.FirstOrDefault(entry => entry.Subsystem == i).Value));
        var shift = 2 * diagonal.Max();
        var (weights, next) = (start.ToArray(), new double[start.Count]);
        for (var step = 0; step < PowerSteps; step++)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                next[i] = weights[i];
                foreach (var (j, value) in rows[i])
                {
                    next[i] += value / shift * weights[j];
                }
            }

            (weights, next) = (next, weights);
        }

        return [.. weights];
    }
}
