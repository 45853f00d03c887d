using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The total effort by round of negotiation.</summary>
internal static class RoundsPlot
{
    /// <summary>Each policy keeps its colour and its dashes in every figure.</summary>
    public static Pen PenOf(Policy policy) =>
        new(Palette.Colour((int)policy), 1.8, Palette.Dash(Math.Abs(2 - (int)policy)));

    /// <summary>
    /// One figure, in which a policy of a single round is a level line; none if no policy took several rounds.
    /// </summary>
    public static Figure[] Draw(IReadOnlyList<(Policy Policy, ImmutableArray<double> Efforts)> policies)
    {
        var drawn = policies.Where(policy => policy.Efforts.Any(double.IsFinite)).ToArray();
        var rounds = drawn.Select(policy => policy.Efforts.Length).DefaultIfEmpty().Max();
        if (rounds < 2)
        {
            return [];
        }

        var y = Axis.Around("total control bound", [0, .. drawn.SelectMany(policy => policy.Efforts)]);
        var chart = new Chart("Effort by round", Axis.Linear("round", 1, rounds, wholeNumbers: true), y, Chart.Large);
        foreach (var (policy, efforts) in drawn)
        {
            Point[] points = efforts is [var only]
                ? [new(1, only), new(rounds, only)]
                : [.. efforts.Select((effort, k) => new Point(k + 1, effort))];
            chart.Line(points, PenOf(policy), policy.Name());
            chart.Dots(efforts.Length > 1 ? [points[^1]] : [], PenOf(policy).Colour);
        }

        return [chart.ToFigure("effort-by-round")];
    }
}
