namespace ActorControl.Control.Simulation;

/// <summary>How a stretch of integration ended.</summary>
internal enum Progress
{
    /// <summary>The whole stretch was covered.</summary>
    Arrived,

    /// <summary>A population came so near 0 that its deviation from the equilibrium would soon lose it.</summary>
    NearZero,

    /// <summary>A state left every bound.</summary>
    Escaped,

    /// <summary>The state reached the edge of the equations' domain, or a pole.</summary>
    LeftDomain,

    /// <summary>The steps ran out, or became too short to move time, while the states were of ordinary size.</summary>
    Stalled,
}

/// <summary>
/// Integrates x' = f(x) with adaptive steps. Errors and escapes are judged against each state's own size, so units do
/// not matter. It starts with an explicit method, and changes to an implicit one where that goes further for the same
/// work.
/// </summary>
internal sealed class Integrator
{
    // Keeps the tolerance times a floor from underflowing to 0.
    private const double SmallestFloor = 1e-290;

    // A step with this share of the allowed error was not limited by accuracy.
    private const double SlightError = 1e-3;

    // The usual step control: aim a little short, and trust one error estimate only so far.
    private const double StepSafety = 0.9, MostShrinking = 0.1, MostGrowth = 5;

    // A state that passes through its rest is still judged by this share of the size that it has had.
    private const double RememberedShare = 0.03;

    private const double RunawayGrowth = 1e3;
    private const int StepsBetweenTrials = 64;
    private const int LargestDenseSystem = 32;

    private readonly double[] _state;
    private readonly double[] _rate;
    private readonly double[] _sizes;
    private readonly double[] _floors;
    private readonly double[] _rest;
    private readonly bool[] _isFollowed;
    private readonly StepResult _result;
    private readonly DormandPrince _explicit;
    private readonly Lazy<ImplicitExtrapolation> _implicit;
    private IStepper _stepper;
    private double _step;

    /// <param name="sizes">For each state, a positive magnitude that is ordinary for it.</param>
    /// <param name="groups">
    /// A partition of the states, each part ascending, with the fast couplings inside the parts.
    /// </param>
    public Integrator(double[] sizes, IEnumerable<int[]> groups)
    {
        var count = sizes.Length;
        (_sizes, _state, _rate, _floors) = (sizes, new double[count], new double[count], new double[count]);
        (_rest, _isFollowed, _result) = (new double[count], new bool[count], new StepResult(count));
        _stepper = _explicit = new DormandPrince(count);
        _implicit = new(() => new(count, count <= LargestDenseSystem ? [[.. Enumerable.Range(0, count)]] : groups));
    }

    /// <summary>The error allowed in one step, as a share of each state's magnitude.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>
    /// The multiple of its size at which a state has escaped: far above any transient, and far below overflow.
    /// </summary>
    public double EscapeGrowth { get; init; } = 1e12;

    /// <summary>The method for every step, if the caller knows the best one.</summary>
    public IStepper? OnlyStepper { get; init; }

    /// <summary>The steps that may still be tried.</summary>
    public long StepsLeft { get; set; } = long.MaxValue;

    /// <summary>The current state, which the caller may change between stretches.</summary>
    public Span<double> State => _state;

    /// <summary>Asked before each step whether the stretch must end with <see cref="Progress.NearZero"/>.</summary>
    public Func<ReadOnlySpan<double>, bool>? IsNearZero { get; set; }

    /// <summary>The time that the last stretch covered.</summary>
    public double Elapsed { get; private set; }

    /// <summary>The state that is largest for its size.</summary>
    public int Largest => Enumerable.Range(0, _state.Length).MaxBy(Growth);

    /// <summary>The state that moves fastest for its size, or that has no rate.</summary>
    public int Fastest => Enumerable.Range(0, _state.Length).MaxBy(state =>
        double.IsFinite(_rate[state] + _result.Rate[state]) ? Math.Abs(_rate[state]) / _sizes[state] : double.MaxValue);

    /// <summary>
    /// Starts a trajectory, in which errors in a state below <paramref name="negligible"/> of its size are absolute.
    /// </summary>
    public void Start(ReadOnlySpan<double> state, double negligible)
    {
        state.CopyTo(_state);
        (_stepper, _step) = (OnlyStepper ?? _explicit, double.PositiveInfinity);
        for (var i = 0; i < _floors.Length; i++)
        {
            _floors[i] = Math.Max(negligible * _sizes[i], SmallestFloor);
        }
    }

    /// <summary>Makes errors absolute in each state while it is below the given magnitude.</summary>
    public void Overlook(ReadOnlySpan<double> magnitudes)
    {
        for (var i = 0; i < _floors.Length; i++)
        {
            _floors[i] = Math.Max(_floors[i], magnitudes[i]);
        }
    }

    /// <summary>
    /// From now on the state is measured from 0, and is at rest at the given value. Its errors are judged against its
    /// own magnitude, however small, for as long as it keeps its sign.
    /// </summary>
    public void Follow(int state, double rest) => (_rest[state], _isFollowed[state]) = (rest, true);

    public Progress Advance(IVectorField field, double span, CancellationToken cancellation)
    {
        field.Evaluate(_state, _rate);
        Elapsed = 0;
        if (field is not PolynomialMap && !_rate.All(double.IsFinite))
        {
            return Progress.LeftDomain;
        }

        for (var tried = 1; Elapsed < span; tried++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsNearZero?.Invoke(_state) == true)
            {
                return Progress.NearZero;
            }

            if (Elapsed + (_step / 16) == Elapsed)
            {
                // A polynomial equation's solution can end only by blowing up.
                return field is not PolynomialMap && Growth(Largest) <= RunawayGrowth ? Progress.LeftDomain
                    : Growth(Largest) >= 1 ? Progress.Escaped
                    : Progress.Stalled;
            }

            if (--StepsLeft < 0)
            {
                // An oscillation that quickens as it grows uses up the steps long before it overflows.
                return Growth(Largest) > RunawayGrowth ? Progress.Escaped : Progress.Stalled;
            }

            if (OnlyStepper is null && tried % StepsBetweenTrials == 0)
            {
                LetRivalTry(field, span - Elapsed);
            }

            if (Step(field, span) && Accept() > EscapeGrowth)
            {
                return Progress.Escaped;
            }
        }

        return Progress.Arrived;
    }

    private double Growth(int state) => Math.Abs(_state[state] - _rest[state]) / _sizes[state];

    private bool Step(IVectorField field, double span)
    {
        // Equal steps to the end of the stretch leave no sliver.
        var steps = Math.Max(1, Math.Ceiling((span - Elapsed) / _step));
        var step = double.IsFinite(steps) ? (span - Elapsed) / steps : _step;
        var error = Try(_stepper, field, step);
        var ideal = StepSafety * Math.Pow(error, -1.0 / _stepper.Order);
        var proposed = step * (double.IsNaN(error) ? MostShrinking : Math.Clamp(ideal, MostShrinking, MostGrowth));
        if (error <= 1)
        {
            Elapsed = steps == 1 ? span : Elapsed + step;
        }

        // A short stretch says nothing against the longer step that came before it.
        _step = steps == 1 && error < SlightError ? Math.Max(_step, proposed) : proposed;
        return error <= 1;
    }

    private void LetRivalTry(IVectorField field, double remaining)
    {
        var rival = _stepper == _explicit ? (IStepper)_implicit.Value : _explicit;
        var step = _step * rival.Cost / _stepper.Cost;
        if (step < remaining && Try(rival, field, step) <= 1)
        {
            (_stepper, _step) = (rival, step);
        }
    }

    /// <summary>The largest error of a trial step as a multiple of what is allowed, or NaN if it overflowed.</summary>
    private double Try(IStepper stepper, IVectorField field, double step)
    {
        stepper.Try(field, _state, _rate, step, _result);
        var (next, errors, worst) = (_result.State, _result.Error, 0.0);
        for (var i = 0; i < next.Length; i++)
        {
            var magnitude = Math.Max(_floors[i], Math.Abs(next[i] - _rest[i]));
            if (_isFollowed[i] && _state[i] != 0)
            {
                magnitude = Math.Min(magnitude, Math.Abs(_state[i]) + Math.Abs(next[i]) + SmallestFloor);
            }

            var error = Math.Abs(errors[i]) / magnitude;
            if (!double.IsFinite(error + next[i] + _result.Rate[i]))
            {
                return double.NaN;
            }

            worst = error > worst ? error : worst;
        }

        return worst / Tolerance;
    }

    /// <summary>Moves to the trial step's end, and returns the largest growth of a state.</summary>
    private double Accept()
    {
        _result.Rate.CopyTo(_rate, 0);
        var growth = 0.0;
        for (var i = 0; i < _state.Length; i++)
        {
            var next = _result.State[i];
            _isFollowed[i] = _isFollowed[i] && Math.Sign(next) * Math.Sign(_state[i]) >= 0;
            (_state[i], _floors[i]) = (next, Math.Max(_floors[i], RememberedShare * Math.Abs(next - _rest[i])));
            growth = Math.Max(growth, Growth(i));
        }

        return growth;
    }
}
