using ActorControl.Algebra;
using static ActorControl.Control.Joint.JointSteps;

namespace ActorControl.Control.Joint;

/// <summary>
/// Searches for local laws and one V. First the equilibrium is made stable, then the set grows until it holds the
/// start, then the effort is lowered. Any margins are taken on last, and the effort is lowered again.
/// </summary>
internal sealed class JointSearch(JointNetwork network, JointSteps steps, MarginSearch margins)
{
    /// <summary>The first laws from which the set is grown at most.</summary>
    private const int MostStarts = 5;

    /// <summary>
    /// The problem has local minima, so where steps are cheap the effort is lowered from several laws.
    /// </summary>
    private const int SuccessfulStarts = 3;

    /// <summary>The convex programs in which V may find its shape, while each halves the shortfall.</summary>
    private const int MostShapings = 4;

    /// <summary>How far V may grow in each of those. More would cost the solver its precision.</summary>
    private const double ShapingTrust = 1e4;

    /// <summary>Sectors within this share of the typical sizes stand for the slopes at the equilibrium.</summary>
    private const double Tiny = 1e-7;

    /// <summary>A law whose bound is below this share of the total is tried at 0.</summary>
    private const double Negligible = 2e-3;

    /// <summary>Tries without control, and then with it. False if the equilibrium itself has no sectors.</summary>
    public bool Run()
    {
        var seed = Seed(network.Sizes);
        var uncontrolled = Entered(Seed(BalancedSizes.Of(network)) ?? seed, laws => laws.WithoutControl());
        JointPoint[] free = [.. uncontrolled.Select(point => steps.Grow(point, usesInputs: false))];
        var needsNone = free.Where(steps.HoldsStart).Any(point => margins.Meet(point, usesInputs: false) is not null);
        if (!needsNone && !network.Inputs.IsEmpty)
        {
            var grown = free.Concat(Entered(seed, laws => laws.WithControl())).Take(MostStarts)
                .Select(point => steps.Grow(point, usesInputs: true));
            var count = network.Start.Length <= CheapStates ? SuccessfulStarts : 1;
            foreach (var point in grown.Where(steps.HoldsStart).Take(count))
            {
                Finish(steps.Lower(point));
            }
        }

        return seed is not null || free.Length > 0;
    }

    private void Finish(JointPoint ideal)
    {
        if (margins.Meet(ideal, usesInputs: true) is { } robust)
        {
            Prune(ReferenceEquals(robust, ideal) ? ideal : steps.Lower(robust));
        }
    }

    private IEnumerable<JointPoint> Entered(JointPoint? seed, Func<FirstLaws, IEnumerable<FirstLaw>> candidatesOf) =>
        (seed is null ? [] : candidatesOf(new FirstLaws(network, seed)))
            .Select(each => Stable(seed! with { Laws = each.Laws }, each.Function)).OfType<JointPoint>()
            .Select(Enter).OfType<JointPoint>();

    /// <summary>No control, no margins, the sectors of the equilibrium, and a ball of the given sizes.</summary>
    private JointPoint? Seed(IReadOnlyList<double> sizes)
    {
        var parts = network.Cliques.Select(clique => Polynomial<double>.Sum(
            clique.Own.Select(state => new Term<double>(Monomial.Of(state, state), Math.Pow(sizes[state], -2)))));
        var reaches = network.Forms.Select((_, form) => Tiny * network.SizeOf(form, sizes));
        if (CliqueForms.Of(network.Cliques, parts) is not { } lower
            || SectorModel.At(network, [.. reaches]) is not { } sectors)
        {
            return null;
        }

        return new JointPoint(sectors, [.. network.Inputs.Select(_ => Polynomial<double>.Zero)], lower)
        {
            TargetRate = steps.TargetRate(),
            Margins = margins.None,
        };
    }

    /// <summary>A V that meets the rate near the equilibrium under the point's laws; null if none is found.</summary>
    private JointPoint? Stable(JointPoint point, Polynomial<double>? function)
    {
        if (function is not null && network.Cliques.Length == 1
            && CliqueForms.Of(network.Cliques, [function]) is { } dense)
        {
            point = point with { Lower = dense, Polynomial = dense.Sum };
        }

        for (var solves = 0; solves < MostShapings; solves++)
        {
            // Only V's shape counts here, and on a tiny set every term above the first degree vanishes.
            var atStart = point.Lower.Sum.Evaluate(state => network.Start[state]);
            var value = Math.Max(atStart, network.Whole.States.Max(OnAxis));
            var tiny = (point with { StartValue = value }).Times(1 / (Tiny * Tiny * value));
            var rate = Math.Min(point.Shortfall, new ClosedLoop(network, tiny).Rate);
            var aim = new Aim(1 / (Dominant * Dominant * tiny.StartValue), Effort: 0, Shortfall: 1 / rate, Excess: 0);
            var next = steps.Solve(tiny, aim with { IsLinear = true }, ShapingTrust, 0)?.Point;
            if (next is null || steps.MeetsRate(next) || next.Shortfall > point.Shortfall / 2)
            {
                return next is not null && steps.MeetsRate(next) ? next : null;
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
        double OverLimit(JointInput input, int k) =>
            whole.BoundOf(network, k) / (input.Input.Limit?.ToDouble() ?? double.PositiveInfinity);

        var excess = network.BoundedForms.Select(form => whole.ExtentOf(network, form) / network.Rooms[form])
            .Concat(network.Inputs.Select(OverLimit));
        for (var shrink = Math.Max(1, 1.01 * excess.DefaultIfEmpty().Max()); shrink < 1 / Tiny; shrink *= 4)
        {
            var smaller = whole.Times(shrink * shrink);
            var extents = network.Forms.Select((_, form) => smaller.ExtentOf(network, form));
            if (steps.WithReaches(smaller, extents.Select(each => (1 + (2 * JointSettings.Margin)) * each)) is { } point
                && steps.Solve(point, steps.Growing(point, usesInputs: true), WideTrust, 0)?.Point is { } judged
                && steps.MeetsRate(judged))
            {
                steps.Found.Add(judged);
                return judged;
            }
        }

        return null;
    }

    /// <summary>Drops the laws that do next to nothing, if the rest still hold the start.</summary>
    private void Prune(JointPoint point)
    {
        var effort = point.EffortIn(network);
        Polynomial<double> UnlessIdle(Polynomial<double> law, int input) =>
            point.BoundOf(network, input) < Negligible * effort ? Polynomial<double>.Zero : law;

        var pruned = point with { Laws = [.. point.Laws.Select(UnlessIdle)] };
        if (!pruned.Laws.SequenceEqual(point.Laws)
            && steps.Solve(pruned, steps.Lowering(pruned), FirstTrust, 0)?.Point is { } judged
            && steps.HoldsStart(judged))
        {
            steps.Found.Add(judged);
        }
    }
}
