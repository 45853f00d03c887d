using ActorControl.Algebra;

namespace ActorControl.Control.Joint;

/// <summary>
/// Searches for local laws and one V. The laws' pattern makes that non-convex, so each step is a linearised program in
/// a trust region, and the convex program at the new laws and reaches judges it. First the equilibrium is made stable,
/// then the set grows until it holds the start, and then the effort is lowered.
/// </summary>
internal sealed class JointSearch(JointNetwork network, CancellationToken cancellation)
{
    /// <summary>The trust region's first, largest and least radius, as shares of the laws, the reaches and V.</summary>
    private const double FirstTrust = 0.4, MostTrust = 1.5, LeastTrust = 0.004;

    /// <summary>
    /// How far V may move when the program is convex, and the region is there only to keep it well scaled.
    /// </summary>
    private const double WideTrust = 10;

    /// <summary>A penalty that puts its constraint before the objective, whose size is 1.</summary>
    private const double Dominant = 1e3;

    /// <summary>
    /// The least that a shortfall of the fastest rate costs, and the share of a price that the next step still pays.
    /// </summary>
    private const double LeastPrice = 1, PriceMemory = 0.5;

    /// <summary>The weight of the effort while the set grows, which keeps the gains from running away.</summary>
    private const double EffortWhileGrowing = 0.15;

    /// <summary>
    /// The share of the effort that is spent on aiming above the decay rate, so that a step's error is absorbed.
    /// </summary>
    private const double EffortForMargin = 0.002;

    /// <summary>
    /// A phase ends when this many steps together gain less than <see cref="LeastGain"/> of its objective.
    /// </summary>
    private const int Patience = 6;

    private const double LeastGain = 0.004;

    /// <summary>
    /// The steps of a phase: many where they are cheap, and otherwise a fixed few, so that time grows as size does.
    /// </summary>
    private const int ManySteps = 120, SomeSteps = 40, FewSteps = 14, CheapStates = 12;

    /// <summary>
    /// The first laws from which the set is grown at most, and those from which a small network's effort is lowered.
    /// </summary>
    private const int MostStarts = 5, SuccessfulStarts = 3;

    /// <summary>The longest stride along the last steps' direction, in multiples of those.</summary>
    private const double LongestStride = 16;

    /// <summary>
    /// The convex programs in which V may find its shape for the first laws, while each halves the shortfall.
    /// </summary>
    private const int MostShapings = 4;

    /// <summary>How far V may grow in each of those. More would cost the solver its precision.</summary>
    private const double ShapingTrust = 1e4;

    /// <summary>Sectors within this share of the typical sizes stand for the slopes at the equilibrium.</summary>
    private const double Tiny = 1e-7;

    /// <summary>A law whose bound is below this share of the total is tried at 0.</summary>
    private const double Negligible = 2e-3;

    private readonly double _leastRate = network.Model.Design.MinDecayRate.ToDouble();
    private double _leastRatePrice;

    /// <summary>The points that met the rate, in the order found.</summary>
    public List<JointPoint> Found { get; } = [];

    private int MostSteps =>
        network.Start.Length <= CheapStates ? ManySteps
        : network.Start.Length <= JointSize.MaxDenseStates ? SomeSteps : FewSteps;

    /// <summary>Tries without control, and then with it. False if the equilibrium itself has no sectors.</summary>
    public bool Run()
    {
        IEnumerable<JointPoint> Entered(JointPoint? seed, Func<FirstLaws, IEnumerable<FirstLaw>> candidatesOf) =>
            seed is null
            ? []
            : candidatesOf(new FirstLaws(network, seed))
                .Select(each => Stable(seed with { Laws = each.Laws }, each.Function))
                .OfType<JointPoint>().Select(Enter).OfType<JointPoint>();

        var seed = Seed(network.Sizes);
        var uncontrolled = Entered(Seed(BalancedSizes.Of(network)) ?? seed, laws => laws.WithoutControl());
        JointPoint[] free = [.. uncontrolled.Select(point => Grow(point, usesInputs: false))];
        if (network.Inputs.IsEmpty || free.Any(HoldsStart))
        {
            return seed is not null || free.Length > 0;
        }

        // The problem has local minima, so where steps are cheap the search starts from several laws.
        var grown = free.Concat(Entered(seed, laws => laws.WithControl())).Take(MostStarts)
            .Select(point => Grow(point, usesInputs: true));
        foreach (var point in grown.Where(HoldsStart).Take(network.Start.Length <= CheapStates ? SuccessfulStarts : 1))
        {
            Prune(Lower(point));
        }

        return seed is not null || free.Length > 0;
    }

    public bool HoldsStart(JointPoint? point) =>
        point is { StartValue: < 1 - JointSettings.Margin } && MeetsRate(point);

    private bool IsValid(JointPoint point, Aim aim) => aim.Excess > 0 ? HoldsStart(point) : MeetsRate(point);

    // The shortfall is a multiple of the V before, which the new one may be a few times below.
    private bool MeetsRate(JointPoint point) => 4 * point.Shortfall <= point.TargetRate - _leastRate;

    private double TargetRate(double margin = 0) => ((1 + JointSettings.RateMargin) * _leastRate) + margin;

    /// <summary>No control, the sectors of the equilibrium, and a ball of the given sizes.</summary>
    private JointPoint? Seed(IReadOnlyList<double> sizes)
    {
        var parts = network.Cliques.Select(clique => Polynomial<double>.Sum(
            clique.Own.Select(state => new Term<double>(Monomial.Of(state, state), Math.Pow(sizes[state], -2)))));
        var reaches = network.Forms.Select(
            form => Tiny * form.Terms.Sum(term => Math.Abs(term.Coefficient) * sizes[term.Monomial.Factors[0]]));
        return CliqueForms.Of(network.Cliques, parts) is { } lower
            && SectorModel.At(network, [.. reaches]) is { } sectors
            ? new JointPoint(
                sectors, [.. network.Inputs.Select(_ => Polynomial<double>.Zero)], lower) { TargetRate = TargetRate() }
            : null;
    }

    /// <summary>A V that meets the rate near the equilibrium under the point's laws; null if none is found.</summary>
    private JointPoint? Stable(JointPoint point, Polynomial<double>? function)
    {
        if (function is not null && network.Cliques.Length == 1
            && CliqueForms.Of(network.Cliques, [function]) is { } dense)
        {
            point = new JointPoint(point.Sectors, point.Laws, dense) { TargetRate = point.TargetRate };
        }

        for (var solves = 0; solves < MostShapings; solves++)
        {
            // Only V's shape counts here, and on a tiny set every term above the first degree vanishes.
            var value = Math.Max(
                point.Lower.Sum.Evaluate(state => network.Start[state]), network.Whole.States.Max(OnAxis));
            var tiny = (point with { StartValue = value }).Times(1 / (Tiny * Tiny * value));
            var rate = Math.Min(point.Shortfall, new ClosedLoop(network, tiny).Rate);
            var aim = new Aim(
                Start: 1 / (Dominant * Dominant * tiny.StartValue), Effort: 0, Shortfall: 1 / rate,
                Excess: 0) { IsLinear = true };
            var next = Solve(tiny, aim, ShapingTrust, 0)?.Point;
            if (next is null || MeetsRate(next) || next.Shortfall > point.Shortfall / 2)
            {
                return next is not null && MeetsRate(next) ? next : null;
            }

            point = next;
        }

        return null;

        double OnAxis(int state) =>
            point.Lower.Sum[Monomial.Of(state, state)] * Math.Pow(network.LeastExtent(state), 2);
    }

    /// <summary>
    /// The stable point with real sectors, on the largest of a few ever smaller sets on which it meets the rate.
    /// </summary>
    private JointPoint? Enter(JointPoint stable)
    {
        var whole = stable.Times(1 / stable.StartValue);
        var excess = network.BoundedForms.Select(form => whole.ExtentOf(network, form) / network.Rooms[form])
            .Concat(network.Inputs.Select(
                (input, k) => whole.BoundOf(network, k) / (input.Input.Limit?.ToDouble() ?? double.PositiveInfinity)));
        for (var shrink = Math.Max(1, 1.01 * excess.DefaultIfEmpty().Max()); shrink < 1 / Tiny; shrink *= 4)
        {
            var smaller = whole.Times(shrink * shrink);
            var point = WithReaches(
                smaller,
                [.. network.Forms.Select(
                    (_, form) => (1 + (2 * JointSettings.Margin)) * smaller.ExtentOf(network, form))]);
            if (point is not null && Solve(point, Growing(point, usesInputs: true), WideTrust, 0)?.Point is { } judged
                && MeetsRate(judged))
            {
                Found.Add(judged);
                return judged;
            }
        }

        return null;
    }

    private Aim Growing(JointPoint point, bool usesInputs)
    {
        var loop = new ClosedLoop(network, point);
        var authority = Enumerable.Range(0, network.Inputs.Length).Select(loop.UnitOf).Where(double.IsFinite)
            .Sum() / Dominant;
        var effort = point.EffortIn(network) + authority;
        return new(
            1 / point.StartValue, effort > 0 ? EffortWhileGrowing / effort : 0, Dominant / point.TargetRate,
            Excess: 0) { UsesInputs = usesInputs };
    }

    private JointPoint Grow(JointPoint point, bool usesInputs) =>
        Descend(point, now => Growing(now, usesInputs), now => Math.Log(now.StartValue), isDone: HoldsStart);

    private JointPoint Lower(JointPoint point) =>
        Descend(point, Lowering, now => Math.Log(now.EffortIn(network)), isDone: now => now.EffortIn(network) == 0);

    private Aim Lowering(JointPoint point) =>
        new(Start: 0, 1 / point.EffortIn(network), Dominant / point.TargetRate, Excess: Dominant);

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
            trust = next is null || mustSettle ? trust / 3 : quality > 0.6 ? Math.Min(MostTrust, 1.6 * trust)
                : quality < 0.25 ? trust / 1.5 : trust;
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
        return (gain > 0 ? Retargeted(
            isCreeping ? Stride(earlier, judged, judging) : judged, target) : null, gain / predicted);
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
            var trial = WithReaches(best with { Laws = [.. laws] }, [.. reaches]) is { } moved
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

    private static JointPoint Retargeted(JointPoint point, double target) =>
        point.Shortfall > 0 || target > point.TargetRate
        ? point with { TargetRate = target, Shortfall = Math.Max(0, point.Shortfall + target - point.TargetRate) }
        : point with { TargetRate = target };

    /// <summary>Drops the laws that do next to nothing, if the rest still hold the start.</summary>
    private void Prune(JointPoint point)
    {
        var effort = point.EffortIn(network);
        bool IsIdle(int input) => point.BoundOf(network, input) < Negligible * effort;
        var pruned =
            point with { Laws = [.. point.Laws.Select((law, input) => IsIdle(input) ? Polynomial<double>.Zero : law)] };
        if (!pruned.Laws.SequenceEqual(point.Laws)
            && Solve(pruned, Lowering(pruned), FirstTrust, 0)?.Point is { } judged && HoldsStart(judged))
        {
            Found.Add(judged);
        }
    }

    private JointPoint? WithReaches(JointPoint point, ImmutableArray<double> reaches) =>
        SectorModel.At(network, reaches) is { } sectors ? point with { Sectors = sectors } : null;

    private JointStep? Solve(JointPoint point, Aim aim, double functionTrust, double moveTrust) =>
        new JointProgram(network, point, aim, functionTrust, moveTrust).Solve(cancellation);
}
