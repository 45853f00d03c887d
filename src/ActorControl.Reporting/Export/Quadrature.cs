using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using MathNet.Numerics.Integration;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Gauss's rule on equal panels, as exported code applies it. The number of panels is chosen beforehand, so that the
/// code takes the same time at every state.
/// </summary>
internal static class Quadrature
{
    private const int MaxPanels = 1024;

    /// <summary>With few panels a kink can lie beyond the last node, where halving them would not show it.</summary>
    private const int MinPanelsAtKink = 64;

    /// <summary>How many upper ends are tried on each side of 0.</summary>
    private const int Trials = 7;

    private static readonly GaussLegendreRule Rule = new(0, 1, order: 8);

    /// <summary>The nodes of one panel from 0 to 1.</summary>
    public static ImmutableArray<double> Nodes { get; } = [.. Rule.Abscissas];

    public static ImmutableArray<double> Weights { get; } = [.. Rule.Weights];

    /// <summary>
    /// The fewest panels for which halving them moves the integral of a term by no more than the tolerance, at upper
    /// ends throughout its reach.
    /// </summary>
    public static int PanelsFor(Expression term, double reach, double tolerance)
    {
        double[] ends = [.. Enumerable.Range(-Trials, (2 * Trials) + 1).Select(k => reach * k / Trials)];
        bool IsEnough(int panels) =>
            ends.All(end => Math.Abs(Integral(term, end, panels) - Integral(term, end, 2 * panels)) <= tolerance);

        var count = HasKink(term) ? MinPanelsAtKink : 1;
        while (count < MaxPanels && !IsEnough(count))
        {
            count *= 2;
        }

        return count;
    }

    private static bool HasKink(Expression node) =>
        node is Extremum or Call { Function: Function.Abs } || node.Operands.Any(HasKink);

    private static double Integral(Expression term, double end, int panels)
    {
        // A term that can be integrated has one variable.
        var point = new double[term.Variables()[0].Number + 1];
        var (atRest, width, sum) = (term.ValueAt(point), end / panels, 0.0);
        for (var panel = 0; panel < panels; panel++)
        {
            for (var k = 0; k < Nodes.Length; k++)
            {
                point[^1] = (panel + Nodes[k]) * width;
                sum += Weights[k] * (term.ValueAt(point) - atRest);
            }
        }

        return sum * width;
    }
}
