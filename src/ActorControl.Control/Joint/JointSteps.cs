namespace ActorControl.Control.Joint;

/// <summary>
/// The descent of the joint search. The laws' pattern makes the problem non-convex, so each step is a linearised
/// program in a trust region, and the convex program at the new laws and reaches judges it.
/// </summary>
/// <param name="network">The equations.</param>
/// <param name="spareRate">What it aims for above min-decay-rate, for a proof to spend on rounding.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class JointSteps(JointNetwork network, double spareRate, CancellationToken cancellation)
{
    /// <summary>The trust region's first, largest and least radius, as shares of the laws, the reaches and V.</summary>
    public const double FirstTrust = 0.4, MostTrust = 1.5, LeastTrust = 0.004;

    /// <summary>How far V may move in a convex program, where the region only keeps it well scaled.</summary>
    public const double WideTrust = 10;

    /// <summary>A penalty that puts its constraint before the objective, whose size is 1.</summary>
    public const double Dominant = 1e3;

    /// <summary>Up to so many states a step is cheap.</summary>
    public const int CheapStates = 12;

    /// <summary>
    /// The least that a shortfall of the fastest rate costs, and the share of a price that lasts a step.
    /// </summary>
    private const double LeastPrice = 1, PriceMemory = 0.5;

    /// <summary>The weight of the effort while the set grows, which keeps the gains from running away.</summary>
    private const double EffortWhileGrowing = 0.15;

    /// <summary>That effort counts from this share of the inputs' units, so that a law can grow from 0.</summary>
    private const double FreeAuthority = 0.03;

    /// <summary>
    /// The share of the effort that is spent on aiming above the decay rate, to absorb a step's error.
    /// </summary>
    private const double EffortForMargin = 0.002;

    /// <summary>
    /// A phase ends when so many steps together gain less than <see cref="LeastGain"/> of its objective.
    /// </summary>
    private const int Patience = 6;

    private const double LeastGain = 0.004;

    /// <summary>
    /// Growth also ends when a step promises less than this share of the objective for each unit of its radius.
    /// </summary>
    private const double LeastSlope = 0.002;

    /// <summary>The steps of a phase. A large network gets a fixed few, so that time grows as size does.</summary>
    private const int ManySteps = 120, SomeSteps = 40, FewSteps = 14;

    /// <summary>The longest stride along the last steps' direction, in multiples of those.</summary>
    private const double LongestStride = 16;

    private readonly double _leastRate = network.Model.Design.MinDecayRate.ToDouble() + spareRate;
    private double _leastRatePrice;

    /// <summary>The points that met the rate, in the order found.</summary>
    public List<JointPoint> Found { get; } = [];

    private int MostSteps =>
        network.Start.Length <= CheapStates ? ManySteps
        : network.Start.Length <= JointSize.MaxDenseStates ? SomeSteps
        : FewSteps;

    /// <summary>The usual rule: a step that gains as predicted earns a wider region.</summary>
    public static double NextTrust(double trust, bool isTaken, double quality) =>
        !isTaken ? trust / 3
        : quality > 0.6 ? Math.Min(MostTrust, 1.6 * trust)
        : quality < 0.25 ? trust / 1.5
        : trust;

    public bool HoldsStart(JointPoint? point) =>
        point is { StartValue: < 1 - JointSettings.Margin } && MeetsRate(point);

    // The shortfall is a multiple of the V before, which the new one may be a few times below.
    public bool MeetsRate(JointPoint point) => 4 * point.Shortfall <= point.TargetRate - _leastRate;

    public double TargetRate(double margin = 0) => ((1 + JointSettings.RateMargin) * _leastRate) + margin;

    /// <summary>Lowers V at the start, until the set holds it.</summary>
    public JointPoint Grow(JointPoint point, bool usesInputs) =>
        Descend(point, now => Growing(now, usesInputs), now => Math.Log(now.StartValue), isDone: HoldsStart);

    /// <summary>Lowers the effort of a point that holds the start.</summary>
    public JointPoint Lower(JointPoint point) =>
        Descend(point, Lowering, now => Math.Log(now.EffortIn(network)), isDone: now => now.EffortIn(network) == 0);

    public Aim Growing(JointPoint point, bool usesInputs)
    {
        var loop = new ClosedLoop(network, point);
        var units = Enumerable.Range(0, network.Inputs.Length).Select(loop.UnitOf).Where(double.IsFinite);
        var effort = point.EffortIn(network) + (FreeAuthority * units.Sum());
        var weight = effort > 0 ? EffortWhileGrowing / effort : 0;
        return new(1 / point.StartValue, weight, Dominant / point.TargetRate, Excess: 0) { UsesInputs = usesInputs };
    }

    public Aim Lowering(JointPoint point) =>
        new(Start: 0, 1 / point.EffortIn(network), Dominant / point.TargetRate, Excess: Dominant);

    public JointPoint? WithReaches(JointPoint point, IEnumerable<double> reaches) =>
        SectorModel.At(network, network.Within(point.Margins, reaches)) is { } sectors
            ? point with { Sectors = sectors }
            : null;

    public JointStep? Solve(JointPoint point, Aim aim, double functionTrust, double moveTrust) =>
        new JointProgram(network, point, aim, functionTrust, moveTrust).Solve(cancellation);

    private static JointPoint Retargeted(JointPoint point, double target)
    {
        var isShort = point.Shortfall > 0 || target > point.TargetRate;
        var shortfall = isShort ? Math.Max(0, point.Shortfall + target - point.TargetRate) : 0;
        return point with { TargetRate = target, Shortfall = shortfall };
    }

    private bool IsValid(JointPoint point, Aim aim) => aim.Excess > 0 ? HoldsStart(point) : MeetsRate(point);

    /// <summary>
    /// Takes steps until the point is done or the measure stalls. Returns the last point that met the constraints.
    /// </summary>
    private JointPoint Descend(
        JointPoint point, Func<JointPoint, Aim> aimAt, Func<JointPoint, double> measure, Func<JointPoint, bool> isDone)
    {
        _leastRatePrice = LeastPrice / new ClosedLoop(network, point).Rate;
        var (trust, valid, history) = (FirstTrust, point, new List<JointPoint> { point });
        for (var count = 0; count < MostSteps && trust > LeastTrust && !isDone(valid); count++)
        {
            var aim = aimAt(point);
            var step = Solve(point, aim, trust, trust);
            if (step is not null && !ReferenceEquals(point, valid) && !IsValid(step.Point, aim))
            {
                // The last steps strayed too far to come back, so their penalty was too low.
                _leastRatePrice = Math.Max(2 * _leastRatePrice, 1 / Math.Max(point.Shortfall, point.TargetRate));
                (point, trust, history) = (valid, trust / 3, [valid]);
                continue;
            }

            if (step is not null && aim.Start > 0 && ReferenceEquals(point, valid)
                && aim.MeritOf(network, point) - aim.MeritOf(network, step.Point) < LeastSlope * Math.Min(1, trust))
            {
                break;
            }

            var (next, quality) = step is null
                ? (null, 0)
                : Judge(point, step, aim, trust, history[^Math.Min(2, history.Count)]);
            var isStalled = history.Count > Patience && measure(history[^(Patience + 1)]) - measure(point) < LeastGain;
            var isValid = next is not null && IsValid(next, aim);
            if (next is not null)
            {
                history.Add(point = next);
                valid = isValid ? next : valid;
                Found.AddRange(isValid ? [next] : []);
            }

            if (isStalled && isValid)
            {
                break;
            }

            // Near the end, shorter steps have less error, and so lead back inside the constraints.
            var mustSettle = !isValid && (isStalled || count >= MostSteps - 4);
            trust = NextTrust(trust, isTaken: next is not null && !mustSettle, quality);
        }

        return valid;
    }

    /// <summary>The judged step if it gains, and the share of the predicted gain that it has.</summary>
    private (JointPoint? Point, double Quality) Judge(
        JointPoint point, JointStep step, Aim aim, double trust, JointPoint earlier)
    {
        if (WithReaches(step.Point, step.Reaches) is not { } moved)
        {
            return (null, 0);
        }

        // Twice the prices make an exact penalty, which lets a step err a little across a curved constraint.
        var ratePrice = Math.Max(step.RatePrice, _leastRatePrice);
        _leastRatePrice = Math.Max(PriceMemory * ratePrice, LeastPrice / new ClosedLoop(network, point).Rate);
        var judging =
            aim with { Shortfall = 2 * ratePrice, Excess = aim.Excess > 0 ? 2 * Math.Max(step.StartPrice, 1) : 0 };
        if (Solve(moved, judging, Math.Max(FirstTrust, trust), 0)?.Point is not { } judged)
        {
            return (null, 0);
        }

        var before = judging.MeritOf(network, point);
        var (gain, predicted) =
            (before - judging.MeritOf(network, judged), before - judging.MeritOf(network, step.Point));
        var target = TargetRate(Math.Min(EffortForMargin / ratePrice, judged.TargetRate));
        var isCreeping = aim.Excess > 0 && gain > 0.8 * predicted;
        var taken = gain > 0 ? Retargeted(isCreeping ? Stride(earlier, judged, judging) : judged, target) : null;
        return (taken, gain / predicted);
    }

    /// <summary>
    /// The first-order model misses what V and the laws gain by moving together, and so creeps along a valley. This
    /// goes on in the direction of the last steps, in ever longer strides, for as long as that gains.
    /// </summary>
    private JointPoint Stride(JointPoint from, JointPoint to, Aim aim)
    {
        var best = to;
        for (var length = 1.0; length <= LongestStride; length *= 2)
        {
            var laws = to.Laws.Zip(from.Laws, (now, before) => now + (length * (now - before)));
            var reaches = to.Sectors.Reaches.Select((reach, form) =>
                Math.Min(network.Rooms[form], reach * Math.Pow(reach / from.Sectors.Reaches[form], length)));
            var trial = WithReaches(best with { Laws = [.. laws] }, reaches) is { } moved
                ? Solve(moved, aim, MostTrust, 0)?.Point
                : null;
            if (trial is null || aim.MeritOf(network, trial) >= aim.MeritOf(network, best))
            {
                break;
            }

            best = trial;
        }

        return best;
    }
}
