using ActorControl.Algebra;

namespace ActorControl.Models.Equilibria;

/// <summary>
/// Newton's method on the whole network: damped steps, in floating point wherever that will do, then full steps on
/// exact residuals, which reach the nearest double. Every test compares like with like, so units do not matter.
/// </summary>
internal sealed class NewtonSearch
{
    // The work of a search, in factors evaluated. Exact factors cost far more, so fewer are allowed.
    private const long DampedWork = 30_000_000, ExactWork = 1_000_000;
    private const int FewestDampedSteps = 20, FewestExactSteps = 4, MostSteps = 300;

    // A few units in a double's last place.
    private const double LastDigits = 1e-15;

    // A state this far below its peak is probably on its way to 0.
    private const double NearZero = 1e-9;

    // A residual above this share of its equation's terms means that no root was found.
    private const double LargestMiss = 1e-6;

    // A shorter share of a step is lost in its rounding.
    private const double ShortestShare = 1e-15;

    // A state that tends to 0 never settles relative to itself, so it stops this far below its peak.
    private const double Vanished = 1e-40;

    // A sum this far below its terms has too few correct digits, and is worked out exactly.
    private const double DrownedShare = 1e-10;

    // A step this small beside the states' peaks is not worth damping further.
    private const double NegligibleStep = 1e-10;

    // What a step leaves of a coordinate below this share is rounding.
    private const double CancelledShare = 1e-12;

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
        static long Cost(Term<double> term) => 1L + (term.Monomial.Degree * term.Monomial.Degree);
        _factors = 1 + _equations.Sum(equation => equation.Terms.Sum(Cost));
        (_point, _peaks, _step) = ([.. guess], [.. guess.Select(Math.Abs)], new double[guess.Length]);
    }

    public ImmutableArray<double> Point => [.. _point];

    /// <summary>
    /// How far each coordinate may still be from the root. At a root of multiplicity m, a step covers 1/m of the way.
    /// </summary>
    public ImmutableArray<double> Errors => [.. _step.Select(step => 2 * ModelLimits.Degree * Math.Abs(step))];

    /// <summary>
    /// The same, but no less than the rounding that a coordinate at 0, or on its way there, picks up from the others.
    /// This compares across units, so it is the last resort.
    /// </summary>
    public ImmutableArray<double> GenerousErrors()
    {
        var rounding = LastDigits * _peaks.Max();
        bool IsNearZero(int state) => Math.Abs(_point[state]) <= Math.Max(NearZero * _peaks[state], rounding);
        return [.. Errors.Select((error, state) => IsNearZero(state) ? double.MaxValue : error)];
    }

    private IEnumerable<int> Equations => Enumerable.Range(0, _exact.Length);

    /// <summary>Searches, and returns null near a root, or else the equation that stayed furthest from 0.</summary>
    public int? Run()
    {
        // Multiple roots take many steps. A large network gets fewer, so that a hopeless search ends soon.
        var steps = Math.Clamp(DampedWork / _factors, FewestDampedSteps, MostSteps);
        while (steps-- > 0 && TakeDampedStep())
        {
        }

        var residuals = RelativeResiduals(_point, Evaluate(_magnitudes, _peaks));
        var misses = residuals.Select(miss => double.IsNaN(miss) ? 1 : Math.Abs(miss));
        if (misses.Index().MaxBy(miss => miss.Item) is (var worst, > LargestMiss))
        {
            return worst;
        }

        var exactSteps = Math.Clamp(ExactWork / _factors, FewestExactSteps, MostSteps);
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
        where T : struct, IEquatable<T>, System.Numerics.IAdditionOperators<T, T, T>,
            System.Numerics.IMultiplyOperators<T, T, T>,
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
        double[] sizes = [.. _point.Zip(_step, (x, step) => Math.Max(Math.Abs(x), Math.Abs(x - step)))];
        var weights = Evaluate(_magnitudes, sizes);
        double Merit(double[] point) => RelativeResiduals(point, weights).Sum(residual => residual * residual);

        var merit = Merit(_point);
        for (var share = 1.0; share > ShortestShare && !IsNegligible(share); share /= 2)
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
        Dictionary<int, double>[] slopes = [.. Equations.Select(Slopes)];
        _step = SparseSolver.Solve(slopes, [.. Equations.Select(index => ExactResidual(index, _point))]);

        var next = Stepped(1);
        var settled = Enumerable.Range(0, next.Length).All(state =>
            Math.Abs(_step[state]) <= LastDigits * Math.Abs(next[state])
            || Math.Abs(next[state]) + Math.Abs(_step[state]) <= Vanished * _peaks[state]);
        return MoveTo(next) && !settled;
    }

    private double[] Residuals(double[] point) =>
    [
        .. Evaluate(_equations, point).Zip(Evaluate(_magnitudes, [.. point.Select(Math.Abs)]))
            .Select((pair, index) => IsDrowned(pair.First, pair.Second) ? ExactResidual(index, point) : pair.First),
    ];

    private double ExactResidual(int index, double[] point) =>
        _exact[index].Evaluate(state => Rational.FromDouble(point[state])).ToDouble();

    private Dictionary<int, double> Slopes(int index)
    {
        var slopes = Gradient(_equations[index], state => _point[state]);
        var sizes = Gradient(_magnitudes[index], state => Math.Abs(_point[state]));
        return sizes.Any(size => IsDrowned(slopes.GetValueOrDefault(size.Key), size.Value))
            ? Gradient(_exact[index], state => Rational.FromDouble(_point[state]))
                .ToDictionary(slope => slope.Key, slope => slope.Value.ToDouble())
            : slopes;
    }

    /// <summary>Whether a sum is mostly rounding, as near a multiple root or in powers of (x − 101325).</summary>
    private static bool IsDrowned(double sum, double magnitude) =>
        double.IsFinite(magnitude) && Math.Abs(sum) < DrownedShare * magnitude;

    private bool IsNegligible(double share) =>
        _step.Zip(_peaks).All(pair => Math.Abs(share * pair.First) <= NegligibleStep * pair.Second);

    // A step that cancels nearly all of a coordinate leaves only rounding. If the root is small but not 0, the next one
    // finds it.
    private double[] Stepped(double share)
    {
        double Moved(double x, double step) =>
            x - (share * step) is var next && Math.Abs(next) <= CancelledShare * Math.Abs(x) ? 0 : next;
        return [.. _point.Zip(_step, Moved)];
    }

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
