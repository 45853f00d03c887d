using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// An upper bound on V's largest level: the least V at which a sampled ray stops falling or meets the cap.
/// It is tight in one and two states unless the rays miss a thin set, and it proves nothing.
/// </summary>
internal static class LevelBound
{
    private const int RaysPerState = 200;

    /// <summary>The bound for V, whose −dV/dt is the fall, within the ellipsoid on which the cap is 1.</summary>
    public static double Of(
        Polynomial<double> function, Polynomial<double> fall, Polynomial<double> cap, ImmutableArray<int> states)
    {
        RayPolynomial value = new(function, states), falling = new(fall, states), capped = new(cap, states);
        var rays = Rays.Through(function, states);
        double Along(ReadOnlySpan<double> direction) =>
            value.At(direction, falling.PositiveUpTo(direction, 1 / Math.Sqrt(capped.At(direction))));

        double Through((double Sin, double Cos) unit)
        {
            var (x, y) = rays.InPlane(unit);
            return Along([x, y]);
        }

        return states.Length == 2
            ? CircleSearch.Minimum(Through)
            : rays.Spread(RaysPerState * states.Length).Min(ray => Along(ray));
    }
}
