namespace ActorControl.Grids.Flow;

/// <summary>Equations f(x) = 0 whose residuals are powers in pu, and whose unknowns are angles or voltages.</summary>
internal interface IPowerBalance
{
    double[] Residuals(double[] point);

    IEnumerable<Entry<double>> Jacobian(double[] point);
}

/// <summary>Newton's method on a sparse Jacobian.</summary>
internal static class Newton
{
    private const int MostSteps = 40;

    /// <summary>The next step would be below rounding, even across a jumper, whose residual never gets small.</summary>
    private const double ConvergedStep = 1e-9;

    /// <summary>A longer step, in radians or pu, leaves the range in which the Jacobian means anything.</summary>
    private const double LongestStep = 1;

    /// <summary>The root that the start leads to; null if the method does not converge.</summary>
    public static double[]? Solve(IPowerBalance equations, IEnumerable<double> start)
    {
        double[] point = [.. start];
        for (var count = 0; count < MostSteps; count++)
        {
            var step = SparseSystem.Factor(point.Length, equations.Jacobian(point))?.Invoke(equations.Residuals(point));
            if (step is null || !step.All(double.IsFinite))
            {
                return null;
            }

            var length = step.Max(Math.Abs);
            point = [.. point.Zip(step, (value, change) => value - (change / Math.Max(1, length / LongestStep)))];
            if (length < ConvergedStep)
            {
                return point;
            }
        }

        return null;
    }
}
