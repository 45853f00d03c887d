using ActorControl.Optimization.Sdp;

namespace ActorControl.Optimization.Tests.Sdp;

/// <summary>A random problem built around a complementary pair X, Z, so that its optimum is known.</summary>
internal sealed class PlantedProblem
{
    private readonly Random _random;
    private readonly List<double[,]> _blocks = [];
    private readonly List<(double X, double Z)> _scalars = [];

    /// <summary>
    /// Each constraint touches one block and perhaps the first, which is a hub, with up to so many entries.
    /// </summary>
    public PlantedProblem(int seed, int[] sizes, int nonNegative, int free, int constraints, int entries)
    {
        _random = new Random(seed);
        Array.ForEach(sizes, AddBlock);
        for (int scalar = 0; scalar < nonNegative + free; scalar++)
        {
            Problem.AddScalar(scalar >= nonNegative);
            _scalars.Add(scalar >= nonNegative ? (Next(), 0) : scalar % 2 == 0 ? (1, 0) : (0, 1));
            Problem.AddObjectiveCoefficient(scalar, _scalars[^1].Z);
        }

        for (int block = 0; block < sizes.Length; block++)
        {
            // Fixing each trace bounds the feasible set, and gives the dual an interior.
            AddConstraint([.. Enumerable.Range(0, sizes[block]).Select(i => (block, i, i, 1.0))], []);
        }

        for (int k = 0; k < constraints; k++)
        {
            int block = k % sizes.Length;
            AddConstraint(
                [.. Enumerable.Range(0, _random.Next(1, entries + 1)).Select(i => RandomEntry(i == 2 ? 0 : block))],
                k < 2 * _scalars.Count ? [k % _scalars.Count] : []);
        }
    }

    public SdpProblem Problem { get; } = new();

    public double Optimum { get; private set; }

    /// <summary>The largest error in any constraint, worked out from the problem's terms alone.</summary>
    public static double Residual(SdpProblem problem, SdpSolution solution)
    {
        double[] residuals = [0, .. problem.RightHandSides];
        for (int i = 0; i < problem.Terms.Length; i++)
        {
            (int constraint, int block, int row, int column) = problem.Terms[i];
            residuals[constraint + 1] -= problem.Values[i] * (block == SdpTerm.Scalars
                ? solution.Scalar(row)
                : (row == column ? 1 : 2) * solution.Block(block)[(row * problem.BlockSizes[block]) + column]);
        }

        return residuals.Skip(1).Max(Math.Abs);
    }

    /// <summary>Whether a block stays positive definite when the margin is taken from its diagonal.</summary>
    public static bool IsAbove(ReadOnlySpan<double> block, int size, double margin)
    {
        double[] a = [.. block];
        for (int k = 0; k < size; k++)
        {
            double pivot = a[(k * size) + k] - margin;
            if (pivot <= 0)
            {
                return false;
            }

            for (int entry = (k + 1) * size; entry < a.Length; entry++)
            {
                a[entry] -= a[(k * size) + (entry / size)] * a[(k * size) + (entry % size)] / pivot;
            }
        }

        return true;
    }

    private double Next() => (2 * _random.NextDouble()) - 1;

    private (int, int, int, double) RandomEntry(int block) =>
        (block, _random.Next(Problem.BlockSizes[block]), _random.Next(Problem.BlockSizes[block]), Next());

    /// <summary>X and Z project on complementary sets of columns of a random reflection.</summary>
    private void AddBlock(int size)
    {
        int block = Problem.AddBlock(size), rank = size - (size / 3);
        double[] v = [.. Enumerable.Range(0, size).Select(_ => Next())];
        double scale = 2 / v.Sum(entry => entry * entry);
        double Reflection(int i, int j) => (i == j ? 1 : 0) - (scale * v[i] * v[j]);
        _blocks.Add(new double[size, size]);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                double x = Enumerable.Range(0, rank).Sum(k => Reflection(i, k) * Reflection(j, k));
                _blocks[block][i, j] = _blocks[block][j, i] = x;
                Problem.AddObjectiveEntry(block, i, j, (i == j ? 1 : 0) - x);
            }
        }
    }

    /// <summary>Sets b_k = A_k(X), and adds y_k·A_k to the objective.</summary>
    private void AddConstraint((int Block, int Row, int Column, double Value)[] entries, int[] scalars)
    {
        double y = Next(), coefficient = 1.5 + Next();
        double b = entries.Sum(e => (e.Row == e.Column ? 1 : 2) * e.Value * _blocks[e.Block][e.Row, e.Column])
            + scalars.Sum(scalar => coefficient * _scalars[scalar].X);
        int constraint = Problem.AddConstraint(b);
        Optimum += b * y;
        foreach ((int block, int row, int column, double value) in entries)
        {
            Problem.AddEntry(constraint, block, row, column, value);
            Problem.AddObjectiveEntry(block, row, column, y * value);
        }

        foreach (int scalar in scalars)
        {
            Problem.AddCoefficient(constraint, scalar, coefficient);
            Problem.AddObjectiveCoefficient(scalar, y * coefficient);
        }
    }
}
