using ActorControl.Algebra;

namespace ActorControl.Models.Equilibria;

/// <summary>
/// Newton's method on the whole network: damped steps, in floating point wherever that will do, then full steps on exact
/// residuals, which reach the nearest double. Every test compares like with like, so units do not matter.
/// </summary>
internal sealed class NewtonSearch
{
    private readonly ImmutableArray<Polynomial<Rational>> _exact;
    private readonly Polynomial<double>[] _equations;
    private readonly Polynomial<double>[] _magnitudes;
    private readonly long _factors;

    /// <summary>The largest magnitude that each coordinate has had: its scale, also when it tends to 0.</summary>
    private readonly double[] _peaks;
    private double[] _point;
    private double[] _step;

    public NewtonSearch(ImmutableArray<Polynomial<Rational>> equations, ImmutableArray<double> guess)
    {
        _exact = equations;
        _equations = [.. equations.Select(equation => equation.ToDouble())];
        _magnitudes = [.. _equations.Select(equation => equation.Map(term => Math.Abs(term.Coefficient)))];
        _factors = 1 + _equations.Sum(equation => equation.Terms.Sum(term => 1L + (term.Monomial.Degree * term.Monomial.Degree)));
        (_point, _peaks, _step) = ([.. guess], [.. guess.Select(Math.Abs)], new double[guess.Length]);
    }

    public ImmutableArray<double> Point => [.. _point];

    /// <summary>How far each coordinate may still be from the root. At a root of multiplicity m, a step covers 1/m of the way.</summary>
    public ImmutableArray<double> Errors => [.. _step.Select(step => 2 * ModelLimits.Degree * Math.Abs(step))];

    /// <summary>
    /// The same, but no less than the rounding that a coordinate at 0, or on its way there, picks up from the others.
    /// This compares across units, so it is the last resort.
    /// </summary>
    public ImmutableArray<double> GenerousErrors()
    {
        var rounding = 1e-15 * _peaks.Max();
        return [.. Errors.Select((error, state) => Math.Abs(_point[state]) <= Math.Max(1e-9 * _peaks[state], rounding) ? double.MaxValue : error)];
    }

    private IEnumerable<int> Equations => Enumerable.Range(0, _exact.Length);

    /// <summary>Searches, and returns null near a root, or else the equation that stayed furthest from 0.</summary>
    public int? Run()
    {
        // Multiple roots take many steps. A large network gets fewer, so that a hopeless search ends soon.
        var steps = Math.Clamp(30_000_000 / _factors, 20, 300);
        while (steps-- > 0 && TakeDampedStep())
        {
        }

        var misses = RelativeResiduals(_point, Evaluate(_magnitudes, _peaks)).Select(miss => double.IsNaN(miss) ? 1 : Math.Abs(miss));
        if (misses.Index().MaxBy(miss => miss.Item) is (var worst, > 1e-6))
        {
            return worst;
        }

        var exactSteps = Math.Clamp(1_000_000 / _factors, 4, 300);
        for (var taken = 0; taken < exactSteps && TakeExactStep(); taken++)
        {
        }

        return null;
    }

    private static double[] Evaluate(Polynomial<double>[] polynomials, double[] point)
    {
        Func<int, double> valueOf = state => point[state];
        return Array.ConvertAll(polynomials, polynomial => polynomial.Evaluate(valueOf));
    }

    /// <summary>The equation's non-zero partial derivatives at a point.</summary>
    private static Dictionary<int, T> Gradient<T>(Polynomial<T> equation, Func<int, T> valueOf)
        where T : struct, IEquatable<T>, System.Numerics.IAdditionOperators<T, T, T>, System.Numerics.IMultiplyOperators<T, T, T>,
            System.Numerics.IUnaryNegationOperators<T, T>, System.Numerics.IMultiplicativeIdentity<T, T>
    {
        var gradient = new Dictionary<int, T>();
        foreach (var (monomial, coefficient) in equation.Terms)
        {
            var factors = monomial.Factors;
            for (var omitted = 0; omitted < factors.Length; omitted++)
            {
                var slope = coefficient;
                for (var k = 0; k < factors.Length; k++)
                {
                    slope = k == omitted ? slope : slope * valueOf(factors[k]);
                }

                if (!slope.Equals(default))
                {
                    gradient[factors[omitted]] = gradient.GetValueOrDefault(factors[omitted]) + slope;
                }
            }
        }

        return gradient;
    }

    /// <summary>Halves the step until the residual falls. Returns whether another step is worth taking.</summary>
    private bool TakeDampedStep()
    {
        _step = SparseSolver.Solve([.. Equations.Select(Slopes)], Residuals(_point));
        var weights = Evaluate(_magnitudes, [.. _point.Zip(_step, (x, step) => Math.Max(Math.Abs(x), Math.Abs(x - step)))]);
        double Merit(double[] point) => RelativeResiduals(point, weights).Sum(residual => residual * residual);

        var merit = Merit(_point);
        for (var share = 1.0; share > 1e-15 && !IsNegligible(share); share /= 2)
        {
            if (Stepped(share) is var trial && Merit(trial) < merit)
            {
                return MoveTo(trial);
            }
        }

        return false;
    }

    /// <summary>Returns whether another step is worth taking.</summary>
    private bool TakeExactStep()
    {
        _step = SparseSolver.Solve([.. Equations.Select(Slopes)], [.. Equations.Select(index => ExactResidual(index, _point))]);

        var next = Stepped(1);
        var settled = Enumerable.Range(0, next.Length).All(state =>
            Math.Abs(_step[state]) <= 1e-15 * Math.Abs(next[state]) || Math.Abs(next[state]) + Math.Abs(_step[state]) <= 1e-40 * _peaks[state]);
        return MoveTo(next) && !settled;
    }

    private double[] Residuals(double[] point) =>
    [
        .. Evaluate(_equations, point).Zip(Evaluate(_magnitudes, [.. point.Select(Math.Abs)]))
            .Select((pair, index) => IsDrowned(pair.First, pair.Second) ? ExactResidual(index, point) : pair.First),
    ];

    private double ExactResidual(int index, double[] point) => _exact[index].Evaluate(state => Rational.FromDouble(point[state])).ToDouble();

    private Dictionary<int, double> Slopes(int index)
    {
        var (slopes, sizes) = (Gradient(_equations[index], state => _point[state]), Gradient(_magnitudes[index], state => Math.Abs(_point[state])));
        return sizes.Any(size => IsDrowned(slopes.GetValueOrDefault(size.Key), size.Value))
            ? Gradient(_exact[index], state => Rational.FromDouble(_point[state])).ToDictionary(slope => slope.Key, slope => slope.Value.ToDouble())
            : slopes;
    }

    /// <summary>Whether a sum is mostly rounding, as near a multiple root or in powers of (x − 101325).</summary>
    private static bool IsDrowned(double sum, double magnitude) => double.IsFinite(magnitude) && Math.Abs(sum) < 1e-10 * magnitude;

    private bool IsNegligible(double share) => _step.Zip(_peaks).All(pair => Math.Abs(share * pair.First) <= 1e-10 * pair.Second);

    // A step that cancels nearly all of a coordinate leaves only rounding. If the root is small but not 0, the next one finds it.
    private double[] Stepped(double share) =>
        [.. _point.Zip(_step, (x, step) => x - (share * step) is var next && Math.Abs(next) <= 1e-12 * Math.Abs(x) ? 0 : next)];

    private bool MoveTo(double[] point)
    {
        if (!point.All(double.IsFinite))
        {
            Array.Clear(_step);
            return false;
        }

        _point = point;
        for (var state = 0; state < point.Length; state++)
        {
            _peaks[state] = Math.Max(_peaks[state], Math.Abs(point[state]));
        }

        return true;
    }

    private IEnumerable<double> RelativeResiduals(double[] point, double[] weights) =>
        Residuals(point).Zip(weights, (residual, weight) => residual == 0 ? 0 : residual / weight);
}
