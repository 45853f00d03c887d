namespace ActorControl.Optimization.Sdp;

/// <summary>
/// Checks that a diverging point holds a ray, on the problem as it was stated. Each sum is measured against the size
/// of its own terms, so no scaling of rows or variables makes a false ray pass.
/// </summary>
internal static class RayCheck
{
    /// <summary>
    /// The share of its terms by which a sum may miss: well above rounding, and below the solver's aim.
    /// </summary>
    private const double Tolerance = 1e-10;

    /// <summary>
    /// A point is a ray plus a bounded part. Entries below each share of the largest are tried as that part.
    /// </summary>
    private static readonly double[] Cutoffs = [0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2];

    /// <summary>Whether the point shows the infeasibility that its status claims.</summary>
    public static bool Confirms(SdpProblem problem, SdpSolution point) => point.Status == SdpStatus.PrimalInfeasible
        ? Cutoffs.Any(cutoff => IsDualRay(problem, point, cutoff))
        : Cutoffs.Any(cutoff => IsPrimalRay(problem, point, cutoff));

    // b·y > 0, −Σ y_k A_k is semidefinite, and Fᵀy = 0.
    private static bool IsDualRay(SdpProblem problem, SdpSolution point, double cutoff)
    {
        double[] y = [.. Enumerable.Range(0, problem.ConstraintCount).Select(point.Dual)];
        double least = cutoff * y.Select(Math.Abs).DefaultIfEmpty().Max();
        TermSum gain = default;
        for (int k = 0; k < y.Length; k++)
        {
            y[k] = Math.Abs(y[k]) < least ? 0 : y[k];
            gain.Add(problem.RightHandSides[k] * y[k]);
        }

        int[] sizes = [.. problem.BlockSizes];
        var scalars = new TermSum[problem.ScalarIsFree.Length];
        TermSum[][] blocks = Array.ConvertAll(sizes, size => new TermSum[size * size]);
        for (int i = 0; i < problem.Terms.Length; i++)
        {
            (int constraint, int block, int row, int column) = problem.Terms[i];
            ref TermSum slack = ref block == SdpTerm.Scalars
                ? ref scalars[row]
                : ref blocks[block][(row * sizes[block]) + column];
            slack.Add(constraint == SdpTerm.Objective ? 0 : -y[constraint] * problem.Values[i]);
        }

        return gain.Beyond(Tolerance) > 0
            && scalars.Select(sum => sum.Beyond(Tolerance)).Index()
                .All(slack => problem.ScalarIsFree[slack.Index] ? slack.Item == 0 : slack.Item >= 0)
            && blocks.Zip(sizes, IsSemidefinite).All(holds => holds);
    }

    // ⟨C, X⟩ + c·x < 0 and A(X) + Fx = 0. X stays semidefinite when it loses whole rows with their columns.
    private static bool IsPrimalRay(SdpProblem problem, SdpSolution point, double cutoff)
    {
        double largest = 0;
        foreach (SdpTerm term in problem.Terms)
        {
            largest = Math.Max(largest, point.Bound(term));
        }

        TermSum cost = default;
        var images = new TermSum[problem.ConstraintCount];
        for (int i = 0; i < problem.Terms.Length; i++)
        {
            SdpTerm term = problem.Terms[i];
            if (IsCut(term with { Column = term.Row }) || IsCut(term with { Row = term.Column }))
            {
                continue;
            }

            double weight = term.Copies * problem.Values[i];
            ref TermSum sum = ref term.Constraint == SdpTerm.Objective ? ref cost : ref images[term.Constraint];
            sum.Add(weight * point.At(term), Math.Abs(weight) * point.Bound(term));
        }

        return cost.Beyond(Tolerance) < 0 && images.All(image => image.Beyond(Tolerance) == 0);

        bool IsCut(SdpTerm diagonal) => Math.Abs(point.At(diagonal)) < cutoff * largest;
    }

    // Gaussian elimination on the upper triangle. A zero pivot is allowed only in a row of zeros.
    private static bool IsSemidefinite(TermSum[] sums, int size)
    {
        double[] matrix = Array.ConvertAll(sums, sum => sum.Beyond(Tolerance));
        for (int r = 0; r < size; r++)
        {
            matrix[r * (size + 1)] += Tolerance * sums[r * (size + 1)].Size;
        }

        for (int r = 0; r < size; r++)
        {
            Span<double> row = matrix.AsSpan(r * size, size);
            if (!(row[r] > 0) && row[r..].ContainsAnyExcept(0))
            {
                return false;
            }

            for (int below = r + 1; below < size && row[r] > 0; below++)
            {
                double factor = row[below] / row[r];
                for (int c = below; c < size; c++)
                {
                    matrix[(below * size) + c] -= factor * row[c];
                }
            }
        }

        return true;
    }
}
