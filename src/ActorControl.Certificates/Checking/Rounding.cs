using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Accounts for residuals: pushes c_k on the rates that are known only by their size. They add at most Σ |∂V/∂x_k|·c_k
/// to dV/dt. That outweighs any decay at the equilibrium itself, so it is bounded only where V is above a floor.
/// </summary>
internal static class Rounding
{
    /// <summary>
    /// The floor that a rounded model gets, as a share of each level, and the most that a result may claim.
    /// </summary>
    public const double Floor = 1e-12;

    public static double FloorOf(NetworkModel model) =>
        model.Subsystems.Any(subsystem => subsystem.IsRounded) ? Floor : 0;

    /// <summary>
    /// A λ such that the residuals add at most λ·V, where floor·level ≤ V ≤ level; null if there is none.
    /// </summary>
    /// <param name="function">V, which must be positive definite.</param>
    /// <param name="below">The floor of its <see cref="DefinitenessProof"/>.</param>
    /// <param name="residuals">c, by state.</param>
    /// <param name="level">V's level.</param>
    /// <param name="floor">The share of the level below which nothing is claimed.</param>
    public static Rational? Allowance(
        Polynomial<Rational> function,
        Polynomial<double> below,
        Dictionary<int, Rational> residuals,
        Rational level,
        double floor)
    {
        if (function is not { MinDegree: 2, Degree: 2 }
            || floor <= 0
            || residuals.Values.All(residual => residual.Sign == 0))
        {
            return Share(function, below, residuals, level, floor, of: below, isGlobal: false);
        }

        // By Cauchy and Schwarz, ∇V·c ≤ 2·√(V(x)·V(c)).
        var ratio = function.Majorant().Evaluate(state => residuals[state]) / (Rational.FromDouble(floor) * level);
        return Elementary.Sqrt(ratio) is { IsDefined: true } root ? 2 * root.High : null;
    }

    /// <summary>
    /// A λ such that the residuals add at most λ times the definite polynomial <paramref name="of"/>, where V is above
    /// floor·level and, unless the claim is global, within its level. Null if none is found.
    /// </summary>
    public static Rational? Share(
        Polynomial<Rational> function,
        Polynomial<double> below,
        Dictionary<int, Rational> residuals,
        Rational level,
        double floor,
        Polynomial<double> of,
        bool isGlobal)
    {
        if (residuals.Values.All(residual => residual.Sign == 0))
        {
            return 0;
        }

        if (floor <= 0)
        {
            return null;
        }

        // Measure a state by ρ = max |x_k|/r_k, where r is a box around the level set. Then ρ ≤ 1 within the level, and
        // ρ ≥ least above the floor, since V ≤ ρ^(its lowest degree) times its majorant at r.
        var box = residuals.Keys.ToDictionary(state => state, state => Extent(LowestPower(below, state), level));
        var excess = function.Majorant().Evaluate(state => box[state]) / (Rational.FromDouble(floor) * level);
        var least = Rational.One.TimesPowerOfTwo(-Math.Max(0, ((excess.Log2 + 1) / function.MinDegree) + 1));

        // Some state is at ρ·r_k, so its power alone bounds the definite polynomial from below. The push over that
        // power is a sum of powers of ρ with positive coefficients, and so is largest at an end; if none of them grows,
        // at the lower.
        var pushes = residuals.SelectMany(c => (c.Value * function.Derivative(c.Key).Majorant()).Terms);
        var push = Polynomial<Rational>.Sum(pushes);
        var powers = residuals.Keys.Select(state => LowestPower(of, state)).ToArray();
        Rational Ratio(Rational size)
        {
            Rational Corner(int state) => size * box[state];
            return push.Evaluate(Corner) / powers.Min(power => power.Evaluate(Corner));
        }

        return isGlobal && powers.Any(power => power.Degree < push.Degree)
            ? null
            : Rational.Max(Ratio(least), Ratio(1));
    }

    private static Polynomial<Rational> LowestPower(Polynomial<double> definite, int state) =>
        Polynomial<double>.Sum([definite.Terms.First(term => term.Monomial.PowerOf(state) > 0)]).ToExact();

    /// <summary>A power of two at which c·x^n is at least the level.</summary>
    private static Rational Extent(Polynomial<Rational> power, Rational level) =>
        Rational.One.TimesPowerOfTwo((((level / power.Terms[0].Coefficient).Log2 + 1) / power.Degree) + 1);
}
