using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// An upper bound on V's largest level: the least V at which a sampled ray stops falling or meets the cap.
/// It is tight in one and two states unless the rays miss a thin set, and it proves nothing.
/// </summary>
internal sealed class LevelBound
{
    private const int PlanarRays = 36, RaysPerState = 200, Refinements = 12;
    private const double Step = 2 * Math.PI / PlanarRays;

    private static readonly (double Sin, double Cos)[] Circle = [.. Enumerable.Range(0, PlanarRays).Select(k => Math.SinCos((k + 0.5) * Step))];

    private readonly RayPolynomial _function, _fall, _cap;
    private readonly Rays _rays;

    private LevelBound(Polynomial<double> function, Polynomial<double> fall, Polynomial<double> cap, ImmutableArray<int> states) =>
        (_function, _fall, _cap, _rays) = (new(function, states), new(fall, states), new(cap, states), Rays.Through(function, states));

    /// <summary>The bound for V with −dV/dt = <paramref name="fall"/>, within the ellipsoid <paramref name="cap"/> ≤ 1.</summary>
    public static double Of(Polynomial<double> function, Polynomial<double> fall, Polynomial<double> cap, ImmutableArray<int> states)
    {
        var bound = new LevelBound(function, fall, cap, states);
        return states.Length == 2 ? bound.AroundCircle() : bound._rays.Spread(RaysPerState * states.Length).Min(ray => bound.Along(ray));
    }

    private double Along(ReadOnlySpan<double> direction) =>
        _function.At(direction, _fall.PositiveUpTo(direction, 1 / Math.Sqrt(_cap.At(direction))));

    private double Through((double Sin, double Cos) unit)
    {
        var (x, y) = _rays.InPlane(unit);
        return Along([x, y]);
    }

    private double AroundCircle()
    {
        var levels = Array.ConvertAll(Circle, Through);
        var least = levels.Min();
        for (var k = 0; k < PlanarRays; k++)
        {
            var (before, after) = (levels[(k + PlanarRays - 1) % PlanarRays], levels[(k + 1) % PlanarRays]);
            if (levels[k] <= Math.Min(before, after) && levels[k] < 2 * least)
            {
                least = Math.Min(least, Refine(((k - 0.5) * Step, before), ((k + 0.5) * Step, levels[k]), ((k + 1.5) * Step, after)));
            }
        }

        return least;
    }

    // Narrows a bracket of the minimum by parabolas. They fit the reciprocal, which stays tame where a ray runs far.
    private double Refine((double Angle, double Level) left, (double Angle, double Level) best, (double Angle, double Level) right)
    {
        for (var round = 0; round < Refinements; round++)
        {
            var (back, ahead) = (best.Angle - left.Angle, right.Angle - best.Angle);
            var (dropBack, dropAhead) = (1 - (best.Level / left.Level), 1 - (best.Level / right.Level));
            var shift = ((ahead * ahead * dropBack) - (back * back * dropAhead)) / (2 * ((ahead * dropBack) + (back * dropAhead)));
            if (!(Math.Abs(shift) > 1e-5))
            {
                break;
            }

            var next = (Angle: best.Angle + shift, Level: Through(Math.SinCos(best.Angle + shift)));
            (left, best, right) = (next.Level < best.Level, shift > 0) switch
            {
                (true, true) => (best, next, right),
                (true, false) => (left, next, best),
                (false, true) => (left, best, next),
                (false, false) => (next, best, right),
            };
        }

        return best.Level;
    }
}
