using ActorControl.Algebra;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The set V ≤ level of one subsystem, whose states are numbered here from 0.</summary>
internal sealed class SublevelSet(Subsystem subsystem, Polynomial<double> function, double level)
{
    private readonly PolynomialMap _function = new([function.Rename(state => subsystem.States.BinarySearch(state))]);

    /// <summary>V as a share of the level.</summary>
    public double Share(ReadOnlySpan<double> point)
    {
        var value = 0.0;
        _function.Evaluate(point, new Span<double>(ref value));
        return value / level;
    }

    public bool Contains(ReadOnlySpan<double> point) => Share(point) <= 1;

    /// <summary>
    /// How far the set reaches from the equilibrium along one state's axis, in the direction of the sign.
    /// </summary>
    public double Reach(int state, int sign = 1)
    {
        var direction = new double[subsystem.States.Length];
        direction[state] = sign * subsystem.TypicalSizes[state];
        return direction[state] * Radius(direction);
    }

    /// <summary>
    /// The multiple of the direction at which a ray from the equilibrium leaves the set; 1 if it never does.
    /// </summary>
    public double Radius(double[] direction)
    {
        var point = new double[direction.Length];
        bool IsInside(double exponent)
        {
            var radius = Math.Exp(exponent);
            for (var k = 0; k < point.Length; k++)
            {
                point[k] = radius * direction[k];
            }

            return Contains(point);
        }

        const double Range = 60;
        return IsInside(Range) ? 1 : Math.Exp(Contour.Boundary(IsInside, -Range, Range, 24));
    }
}
