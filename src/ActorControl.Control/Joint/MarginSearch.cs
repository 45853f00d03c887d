using ActorControl.Models;
using static ActorControl.Control.Joint.JointSteps;

namespace ActorControl.Control.Joint;

/// <summary>A point that holds the start with a share of the margins.</summary>
/// <param name="Point">The point.</param>
/// <param name="Share">The share.</param>
/// <param name="Only">The one margin that it has, with the others at 0; null if it has that share of each.</param>
internal sealed record PartlyRobust(JointPoint Point, double Share, int? Only);

/// <summary>
/// Takes a design from the ideal controller to the model's margins. It widens them in strides, and after each changes
/// the laws and V until the decay rate is met again.
/// </summary>
internal sealed class MarginSearch(JointNetwork network, JointSteps steps)
{
    /// <summary>The strides of one widening, and the steps of one repair.</summary>
    private const int MostStrides = 12, MostRepairs = 25;

    /// <summary>A widening ends when its stride is below this share of what it has reached.</summary>
    private const double Resolution = 0.05;

    /// <summary>A repair aims this share of the first shortfall above the rate, so that it need not converge.</summary>
    private const double Overshoot = 0.2;

    /// <summary>
    /// A repair gives up when <see cref="Patience"/> steps leave more than this share of the shortfall.
    /// </summary>
    private const double SlowestFall = 0.9;

    private const int Patience = 4;

    /// <summary>The penalty on a start outside the set, beside a shortfall of weight 1.</summary>
    private const double Excess = 10;

    /// <summary>Each margin is tried alone, to see which binds, if there are at most so many.</summary>
    private const int MostAlone = 8;

    /// <summary>The rates tried at first for the pushes, as shares of the fastest.</summary>
    private static readonly double[] PushShares = [0.25, 0.05, 0.01, 2e-3, 4e-4];

    private readonly Margins _asked = network.Model.Margins;
    private PartlyRobust? _furthest;

    public Margins None => _asked.IsNone ? _asked : _asked.Times(0);

    public bool AreMetBy(JointPoint point) => ReferenceEquals(point.Margins, _asked);

    /// <summary>
    /// A point that holds the start with all the margins, from one that has none; null if none is found.
    /// </summary>
    public JointPoint? Meet(JointPoint ideal, bool usesInputs)
    {
        var reached = _asked.IsNone ? new(ideal, 1, null) : Widen(new(ideal, 0, null), usesInputs);
        _furthest = _furthest?.Share > reached.Share ? _furthest : reached;
        return reached.Share == 1 ? reached.Point : null;
    }

    /// <summary>
    /// After a failure: the margin that gets least far alone or, if each can be met alone, how far all get.
    /// </summary>
    public PartlyRobust? Binding()
    {
        int[] each = [.. _asked.Asked];
        if (_furthest is not { } together || each.Length is 1 or > MostAlone)
        {
            return _furthest is null ? null : _furthest with { Only = each is [var only] ? only : null };
        }

        var alone = each.Select(margin => Widen(together with { Only = margin }, usesInputs: true));
        return alone.Where(one => one.Share < 1).MinBy(one => one.Share) ?? together;
    }

    private PartlyRobust Widen(PartlyRobust reached, bool usesInputs)
    {
        var stride = 1 - reached.Share;
        for (var count = 0; count < MostStrides && reached.Share < 1 && stride > Resolution * reached.Share; count++)
        {
            var share = reached.Share + stride < 1 ? JointSettings.TwoDigitsOf(reached.Share + stride) : 1;
            var margins = share == 1 && reached.Only is null ? _asked : _asked.Times(share, reached.Only);
            var widened = steps.WithReaches(reached.Point with { Margins = margins }, reached.Point.Sectors.Reaches);
            if (widened is not null && Repair(widened, usesInputs) is { } repaired)
            {
                steps.Found.Add(repaired);
                reached = reached with { Point = repaired, Share = share };
            }
            else
            {
                stride = (share - reached.Share) / 3;
            }
        }

        return reached;
    }

    private JointPoint? Repair(JointPoint widened, bool usesInputs)
    {
        if (Judged(widened) is not { } point)
        {
            return null;
        }

        var (trust, history) = (FirstTrust, new List<double>());
        var lead = Overshoot * point.Shortfall;
        point = point with { TargetRate = steps.TargetRate(lead), Shortfall = point.Shortfall + lead };
        while (history.Count < MostRepairs && trust > LeastTrust)
        {
            if (point.Shortfall <= lead + steps.TargetRate() && Settled(point) is { } settled)
            {
                return settled;
            }

            history.Add(point.Shortfall);
            if (history.Count > Patience && point.Shortfall > SlowestFall * history[^(Patience + 1)])
            {
                break;
            }

            var shortfall = Math.Max(point.Shortfall, point.TargetRate);
            var aim = steps.Growing(point, usesInputs) with { Start = 0, Shortfall = 1 / shortfall, Excess = Excess };
            aim = aim with { Effort = aim.Effort / (1 + history.Count) };
            var step = steps.Solve(point, aim, trust, trust);
            var moved = step is null ? null : steps.WithReaches(step.Point, step.Reaches);
            var judged = moved is null ? null : steps.Solve(moved, aim, MostTrust, 0)?.Point;
            double GainOf(JointPoint? next) => aim.MeritOf(network, point) - aim.MeritOf(network, next ?? point);

            trust = NextTrust(trust, GainOf(judged) > 0, GainOf(judged) / GainOf(step?.Point));
            point = GainOf(judged) > 0 ? judged! : point;
        }

        return null;
    }

    /// <summary>
    /// The point's least shortfall with its laws as they are, at the best of a few rates for any pushes.
    /// </summary>
    private JointPoint? Judged(JointPoint point)
    {
        var fastest = new ClosedLoop(network, point).Rate;
        var isPushed = network.Pushes.Any(error => point.Sectors.Reaches[network.Whole.FormOf(error)] > 0);
        var rates = !isPushed ? [0]
            : point.PushRate > 0 ? [point.PushRate] : PushShares.Select(share => share * fastest);
        var aim = new Aim(Start: 0, Effort: 0, Shortfall: Dominant / fastest, Excess: Dominant);
        return rates.Select(rate => point with { PushRate = rate, TargetRate = steps.TargetRate() })
            .Select(trial => steps.Solve(trial, aim, WideTrust, 0)?.Point).OfType<JointPoint>()
            .MinBy(trial => Math.Max(trial.Shortfall, trial.TargetRate));
    }

    private JointPoint? Settled(JointPoint point)
    {
        point = point with { TargetRate = steps.TargetRate() };
        var aim = point.EffortIn(network) > 0 ? steps.Lowering(point) : steps.Growing(point, usesInputs: false);
        return steps.Solve(point, aim, MostTrust, 0)?.Point is { } judged && steps.HoldsStart(judged) ? judged : null;
    }
}
