using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Generation;

namespace ActorControl.Models.Equilibria;

/// <summary>
/// Newton's method on equations as written, for the states and offsets that the model leaves open. There may be more or
/// fewer of those than equations. Each equation is judged against its own slopes, so units do not matter.
/// </summary>
/// <param name="equations">Each state's rate.</param>
/// <param name="variableCount">The number of states and named inputs.</param>
/// <param name="unknowns">The variables to solve for.</param>
internal sealed class OperatingPointSearch(
    ImmutableArray<Expression> equations, int variableCount, ImmutableArray<int> unknowns)
{
    private const int MaxSteps = 200, PolishingSteps = 4, MaxRandomStarts = 40;

    /// <summary>
    /// The nodes that all steps together may visit, so that a hopeless search of a large network ends soon.
    /// </summary>
    private const long Work = 100_000_000;

    /// <summary>A residual counts as rounding if a change of this share in the variables could cause it.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A point is worth polishing if its residuals are this small beside the equations' slopes.</summary>
    private const double Close = 1e-7;

    /// <summary>A variable is tried at 0 if it has shrunk to this share of its largest value.</summary>
    private const double Vanished = 1e-9;

    private const double ShortestStep = 1e-10;

    private readonly Dictionary<int, int> _columns =
        unknowns.Index().ToDictionary(unknown => unknown.Item, unknown => unknown.Index);
    private long _steps = Math.Max(MaxSteps / 4, Work / equations.Sum(equation => equation.Size));
    private double _leastMiss = double.PositiveInfinity;

    /// <summary>
    /// After a failure, the equation that was furthest from 0 in the best attempt; null if none could be evaluated.
    /// </summary>
    public int? Offender { get; private set; }

    /// <summary>All variables at a point of rest; null if none is found.</summary>
    /// <param name="given">The prescribed value, or the guess, of each variable that has one.</param>
    /// <param name="initial">Each state's initial value, if it has one.</param>
    public ImmutableArray<double>? Run(double?[] given, double?[] initial) =>
        Starts(given, initial).TakeWhile(_ => _steps > 0).Select(From).FirstOrDefault(point => point is not null);

    /// <summary>
    /// The guess comes first. But 0, which stands in for a missing one, is often on a domain's edge or singular.
    /// </summary>
    private IEnumerable<double[]> Starts(double?[] given, double?[] initial)
    {
        bool IsKept(double? value, int variable) => !_columns.ContainsKey(variable) || value is not (null or 0);
        double[] Filled(Func<int, double> otherwise) =>
            [.. given.Select((value, variable) => IsKept(value, variable) ? value!.Value : otherwise(variable))];

        var values = given.Take(initial.Length).Concat(initial).OfType<double>();
        var known = values.Where(value => value != 0).Select(Math.Abs).DefaultIfEmpty(1).Average();
        yield return Filled(_ => 0);
        yield return Filled(variable => initial.ElementAtOrDefault(variable) ?? 0);
        yield return Filled(variable => initial.ElementAtOrDefault(variable) ?? 1);
        double Typical(int variable) => variable < initial.Length ? known : 0;
        yield return Filled(variable => initial.ElementAtOrDefault(variable) ?? Typical(variable));

        var random = new SplitMix(1);
        double Factor(int decades) => Math.Pow(10, decades * random.Next(-1000, 1000) / 1000.0);
        for (var count = 0; count < MaxRandomStarts; count++)
        {
            var start = Filled(_ => count % 2 == 0 ? known * Factor(1) : Factor(3));
            foreach (var variable in unknowns.Where(variable => given[variable] is not null))
            {
                start[variable] *= Math.Pow(Factor(1), (double)count / MaxRandomStarts);
            }

            yield return start;
        }
    }

    private ImmutableArray<double>? From(double[] point)
    {
        var peaks = Array.ConvertAll(point, Math.Abs);
        for (var taken = 0; taken < MaxSteps && _steps-- > 0 && DampedStep(point) is { } next; taken++)
        {
            point = next;
            peaks = [.. peaks.Zip(point, (peak, value) => Math.Max(peak, Math.Abs(value)))];
        }

        var misses = Shares(Residuals(point), Weights(Gradients(point), peaks)).Index().ToArray();
        if (misses.Any(miss => double.IsNaN(miss.Item)))
        {
            return null;
        }

        var (worst, miss) = misses.MaxBy(miss => miss.Item);
        if (miss < _leastMiss || Offender is null)
        {
            (_leastMiss, Offender) = (miss, worst);
        }

        return miss > Close
            ? null
            : Candidates(point, peaks).Where(IsAtRest)
            .Select(found => (ImmutableArray<double>?)[.. found])
            .FirstOrDefault();
    }

    private IEnumerable<double[]> Candidates(double[] point, double[] peaks)
    {
        var polished = point;
        double[] Polish(double[] from) => Stepped(from, Step(Gradients(from), ExactResiduals(from)), 1);
        for (var taken = 0; taken < PolishingSteps && Polish(polished) is var next; taken++)
        {
            if (next.SequenceEqual(polished) || !Residuals(next).All(double.IsFinite))
            {
                break;
            }

            polished = next;
        }

        double[] Snapped(Func<int, double> negligible)
        {
            bool IsZero(double value, int variable) =>
                _columns.ContainsKey(variable) && Math.Abs(value) <= negligible(variable);
            return [.. polished.Select((value, variable) => IsZero(value, variable) ? 0 : value)];
        }

        // A variable at 0 picks up rounding from the others. That compares across units, so it must pass the test like
        // any candidate.
        var rounding = Rounding * peaks.Max();
        yield return Snapped(variable => Math.Max(Vanished * peaks[variable], rounding));
        yield return Snapped(variable => Vanished * peaks[variable]);
        yield return polished;
    }

    private bool IsAtRest(double[] point)
    {
        var residuals = ExactResiduals(point);
        var weights = Weights(Gradients(point), point);
        return residuals.Zip(weights).All(pair => pair.First == 0 || Math.Abs(pair.First) <= Rounding * pair.Second);
    }

    /// <summary>The next point; null if no step lowers the residuals.</summary>
    private double[]? DampedStep(double[] point)
    {
        var (residuals, gradients) = (Residuals(point), Gradients(point));
        var step = Step(gradients, residuals);
        double[] sizes = [.. point.Zip(step, (value, change) => Math.Max(Math.Abs(value), Math.Abs(change)))];
        var weights = Weights(gradients, sizes);
        double Merit(double[] values) => values.All(double.IsFinite)
            ? Shares(values, weights).Where((_, index) => weights[index] > 0).Sum(share => share * share)
            : double.NaN;

        var merit = Merit(residuals);
        for (var share = 1.0; share > ShortestStep && merit > 0; share /= 2)
        {
            var trial = Stepped(point, step, share);
            if (!Residuals(trial).All(double.IsFinite))
            {
                // Most domains end where a variable changes sign, so only such variables are held back.
                trial = [.. trial.Zip(point, (value, before) => value * before < 0 ? before / 10 : value)];
            }

            if (Merit(Residuals(trial)) < merit)
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>Newton's step by variable, from a system that is padded until it is square.</summary>
    private double[] Step(Dictionary<int, double>[] gradients, double[] residuals)
    {
        var size = Math.Max(equations.Length, unknowns.Length);
        var (rows, right) = (new Dictionary<int, double>[size], new double[size]);
        for (var index = 0; index < size; index++)
        {
            var slopes = gradients.ElementAtOrDefault(index) ?? [];
            var ofUnknowns = slopes.Where(slope => _columns.ContainsKey(slope.Key));
            rows[index] = ofUnknowns.ToDictionary(slope => _columns[slope.Key], slope => slope.Value);
            right[index] = residuals.ElementAtOrDefault(index);
        }

        var solution = right.All(double.IsFinite) ? SparseSolver.Solve(rows, right) : new double[size];
        double Change(int variable) => _columns.TryGetValue(variable, out var column) ? solution[column] : 0;
        return [.. Enumerable.Range(0, variableCount).Select(Change)];
    }

    // A step that cancels nearly all of a value leaves only rounding. If the root is small but not 0, the next one
    // finds it.
    private static double[] Stepped(double[] point, double[] step, double share)
    {
        double Moved(double value, int variable) =>
            value - (share * step[variable]) is var next && Math.Abs(next) <= Rounding * Math.Abs(value) ? 0 : next;
        return [.. point.Select(Moved)];
    }

    private double[] Residuals(double[] point) => [.. equations.Select(equation => equation.ValueAt(point))];

    private static double AsResidual(Interval value) =>
        !value.IsDefined ? double.NaN : value.Low.Sign * value.High.Sign <= 0 ? 0 : value.Middle.ToDouble();

    private double[] ExactResiduals(double[] point) =>
    [
        .. equations.Select(equation => equation.Enclose(variable => Interval.Of(point[variable]))).Select(AsResidual),
    ];

    /// <summary>An infinite slope, on the edge of a domain, is left out.</summary>
    private Dictionary<int, double>[] Gradients(double[] point)
    {
        static bool IsFinite(KeyValuePair<int, double> slope) => double.IsFinite(slope.Value);
        return [.. equations.Select(equation => equation.Gradient(point).Where(IsFinite).ToDictionary())];
    }

    /// <summary>How much each equation changes if every variable changes by its size.</summary>
    private static double[] Weights(Dictionary<int, double>[] gradients, double[] sizes) =>
        Array.ConvertAll(gradients, gradient => gradient.Sum(slope => Math.Abs(slope.Value * sizes[slope.Key])));

    private static IEnumerable<double> Shares(double[] residuals, double[] weights)
    {
        static double Share(double residual, double weight) =>
            residual == 0 ? 0 : double.IsFinite(residual) ? Math.Abs(residual) / weight : double.NaN;
        return residuals.Zip(weights, Share);
    }
}
