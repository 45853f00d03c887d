namespace ActorControl.Models.Equilibria;

/// <summary>Conjugate gradients on the normal equations (CGLS), which needs only products with the matrix.</summary>
internal static class LeastSquares
{
    private const double Tolerance = 1e-14;
    private const long MaxProducts = 500_000_000;

    /// <summary>The shortest x that minimises |A·x − b|, as nearly as a bounded amount of work finds it.</summary>
    public static double[] Solve(KeyValuePair<int, double>[][] rows, double[] right, int unknowns)
    {
        var (x, direction, gradient) = (new double[unknowns], new double[unknowns], new double[unknowns]);
        var (residual, image) = (right.ToArray(), new double[rows.Length]);
        var steps = Math.Min(20L * rows.Length, MaxProducts / (unknowns + rows.Sum(row => (long)row.Length)));
        for (var (first, previous) = (0.0, double.PositiveInfinity); steps > 0; steps--)
        {
            MultiplyTransposed(rows, residual, gradient);
            var size = SquaredNorm(gradient);
            first = first == 0 ? size : first;
            if (!(size > Tolerance * Tolerance * first))
            {
                break;
            }

            Combine(direction, size / previous, gradient, 1);
            Multiply(rows, direction, image);
            var length = size / SquaredNorm(image);
            Combine(x, 1, direction, length);
            Combine(residual, 1, image, -length);
            previous = size;
        }

        return x;
    }

    private static void Multiply(KeyValuePair<int, double>[][] rows, double[] vector, double[] product)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            product[i] = 0;
            foreach (var (column, entry) in rows[i])
            {
                product[i] += entry * vector[column];
            }
        }
    }

    private static void MultiplyTransposed(KeyValuePair<int, double>[][] rows, double[] vector, double[] product)
    {
        Array.Clear(product);
        for (var i = 0; i < rows.Length; i++)
        {
            foreach (var (column, entry) in rows[i])
            {
                product[column] += entry * vector[i];
            }
        }
    }

    private static double SquaredNorm(double[] vector)
    {
        var sum = 0.0;
        foreach (var value in vector)
        {
            sum += value * value;
        }

        return sum;
    }

    private static void Combine(double[] target, double keep, double[] other, double add)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = (keep * target[i]) + (add * other[i]);
        }
    }
}
