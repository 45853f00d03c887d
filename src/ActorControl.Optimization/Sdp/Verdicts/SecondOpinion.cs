using System.Runtime.CompilerServices;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// The method's tolerances suit numbers near 1. Where it has no answer, or the numbers are far from 1, the problem is
/// solved again in balanced units.
/// </summary>
internal static class SecondOpinion
{
    /// <summary>Numbers this far from 1 come within a factor of ten of the solver's tolerance.</summary>
    private const double FarFromOne = 1e7;

    /// <summary>The relative error of a near-optimal point.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>The first answer, or a better one from the balanced problem.</summary>
    public static SdpSolution Review(
        SdpProblem problem, SdpOptions options, SdpSolution first, Func<SdpProblem, SdpOptions, SdpSolution> solve)
    {
        if (first.IsRay || (first.IsOptimum && HasPlainUnits(problem)))
        {
            return first;
        }

        var balancing = new Balancing(problem);
        if (balancing.LargestChange < (first.IsOptimum ? FarFromOne : 2))
        {
            return first;
        }

        SdpSolution second = balancing.Restore(solve(balancing.Balanced(), balancing.Balanced(options)));
        if (!second.IsOptimum)
        {
            return second.IsRay ? second : first;
        }

        bool isConfirmed = first.IsOptimum
            && IsNear(first.PrimalObjective, second.PrimalObjective, options, unit: 0)
            && (!HasCost(problem) || IsNear(first.DualObjective, second.DualObjective, options, unit: 0))
            && IsFeasible(problem, first, unit: 0);

        // A few negligible numbers can drag the balanced units far off, so the point must hold in the given units too.
        bool isSound = IsFeasible(problem, second, unit: 1)
            && (!HasCost(problem) || IsNear(second.PrimalObjective, second.DualObjective, options, unit: 1));
        return isSound && !isConfirmed ? second : first;
    }

    // The size of a constraint, or of a row of X, is that of its largest coefficient. Smaller ones are not units.
    [MethodImpl(Hot)]
    private static bool HasPlainUnits(SdpProblem problem)
    {
        ReadOnlySpan<int> sizes = problem.BlockSizes;
        int[] starts = new int[sizes.Length + 2];
        starts[1] = problem.ScalarIsFree.Length;
        for (int block = 0; block < sizes.Length; block++)
        {
            starts[block + 2] = starts[block + 1] + sizes[block];
        }

        double[] constraints = new double[problem.ConstraintCount], rows = new double[starts[^1]];
        ReadOnlySpan<SdpTerm> terms = problem.Terms;
        ReadOnlySpan<double> values = problem.Values;
        for (int i = 0; i < terms.Length; i++)
        {
            (int constraint, int block, int row, int column) = terms[i];
            double size = Math.Abs(values[i]);
            if (constraint != SdpTerm.Objective)
            {
                int first = starts[block + 1];
                constraints[constraint] = Math.Max(constraints[constraint], size);
                rows[first + row] = Math.Max(rows[first + row], size);
                rows[first + column] = Math.Max(rows[first + column], size);
            }
            else if (IsFar(size))
            {
                return false;
            }
        }

        return !HasFar(constraints) && !HasFar(rows) && !HasFar(problem.RightHandSides);
    }

    [MethodImpl(Hot)]
    private static bool HasFar(ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            if (IsFar(Math.Abs(number)))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Inline)]
    private static bool IsFar(double size) => size is > FarFromOne or (> 0 and < 1 / FarFromOne);

    private static bool HasCost(SdpProblem problem) =>
        problem.Terms.ToArray().Any(term => term.Constraint == SdpTerm.Objective);

    // Errors are measured against the size of what is compared, plus the unit. A unit of 0 makes a test free of scale.
    private static bool IsNear(double objective, double other, SdpOptions options, double unit) =>
        Math.Abs(objective - other)
        <= Math.Max(Accuracy * (unit + Math.Abs(objective)), options.StopInside?.At(objective) ?? 0);

    private static bool IsFeasible(SdpProblem problem, SdpSolution point, double unit)
    {
        var residuals = new TermSum[problem.ConstraintCount];
        for (int k = 0; k < residuals.Length; k++)
        {
            residuals[k].Add(-problem.RightHandSides[k]);
        }

        for (int i = 0; i < problem.Terms.Length; i++)
        {
            SdpTerm term = problem.Terms[i];
            if (term.Constraint != SdpTerm.Objective)
            {
                double weight = term.Copies * problem.Values[i];
                residuals[term.Constraint].Add(weight * point.At(term), Math.Abs(weight) * (unit + point.Bound(term)));
            }
        }

        return residuals.All(residual => residual.Beyond(Accuracy) == 0);
    }
}
