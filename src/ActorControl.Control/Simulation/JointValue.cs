using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models.Expressions;
using MathNet.Numerics.Integration;

namespace ActorControl.Control.Simulation;

/// <summary>A joint function in floating point, for watching and drawing. No proof rests on it.</summary>
internal static class JointValue
{
    /// <summary>
    /// Gauss's rule of this order is exact to rounding for a smooth term, and to about 1e-4 across a kink.
    /// </summary>
    private static readonly GaussLegendreRule Rule = new(0, 1, order: 32);

    /// <summary>V at some deviations; NaN where an integrand has no value.</summary>
    public static double ValueAt(this JointFunction function, Func<int, double> deviationOf) =>
        function.Lyapunov.Evaluate(deviationOf)
        + function.Integrals.Sum(each => each.Weight * Integral(each.Function!, each.To.Evaluate(deviationOf)));

    /// <summary>
    /// Whether the deviations are in the proved set. Outside the box, V may fall below its level again.
    /// </summary>
    public static bool Contains(this JointFunction function, Func<int, double> deviationOf) =>
        function.Box.All(side => !Levels.IsExceeded(Math.Abs(side.Form.Evaluate(deviationOf)), side.Reach))
        && !Levels.IsExceeded(function.ValueAt(deviationOf), function.Level);

    /// <summary>
    /// The same function where only some states move, with the integrals that do not worked out once.
    /// </summary>
    public static JointFunction Restricted(this JointFunction function, int[] moving, Func<int, double> fixedAt)
    {
        var integrals = function.Integrals.ToLookup(each => each.To.Variables().Any(moving.Contains));
        var still = function with { Lyapunov = Polynomial<double>.Zero, Integrals = [.. integrals[false]] };
        var lyapunov = function.Lyapunov + still.ValueAt(fixedAt);
        return function with { Lyapunov = lyapunov, Integrals = [.. integrals[true]] };
    }

    /// <summary>The function that is in force at a time: that of the last redesign that succeeded.</summary>
    public static JointFunction? JointAt(this NetworkDesign design, double time) =>
        design.Redesigns.LastOrDefault(each => each.Time <= time && each.Joint is not null)?.Joint ?? design.Joint;

    private static double Integral(Expression term, double end)
    {
        var point = new double[term.Variables().Max(variable => variable.Number) + 1];
        double At(double s)
        {
            Array.Fill(point, s);
            return term.ValueAt(point);
        }

        var atRest = At(0);
        return end * Enumerable.Range(0, Rule.Order)
            .Sum(k => Rule.GetWeight(k) * (At(end * Rule.GetAbscissa(k)) - atRest));
    }
}
