namespace ActorControl.Optimization.Sdp;

/// <summary>
/// New units for the constraints, the objective, the right-hand side and each row of X, which bring the data as near
/// to 1 as they can in the least squares of logarithms (Curtis and Reid, 1972). The balanced problem thus hardly
/// depends on the units of the given one. All factors are powers of two, so nothing is rounded.
/// </summary>
internal sealed class Balancing
{
    private const int MaxSteps = 200;

    /// <summary>
    /// The squared gradient at which the exponents are far more exact than their rounding to integers.
    /// </summary>
    private const double Settled = 1e-6;

    private readonly SdpProblem _problem;

    // The units in order: the objective, the constraints, the right-hand side, the scalars, and the blocks' rows.
    private readonly int[] _exponents;
    private readonly int[] _firstOfBlock;

    public Balancing(SdpProblem problem)
    {
        _problem = problem;
        _firstOfBlock = new int[problem.BlockSizes.Length];
        int count = FirstScalar + problem.ScalarIsFree.Length;
        for (int block = 0; block < _firstOfBlock.Length; block++)
        {
            _firstOfBlock[block] = count;
            count += problem.BlockSizes[block];
        }

        List<Datum> data =
        [
            .. Enumerable.Range(0, problem.Terms.Length).Select(i => DatumOf(problem.Terms[i], problem.Values[i])),
            .. Enumerable.Range(0, problem.ConstraintCount).Select(RightHandSide),
        ];
        data.RemoveAll(datum => !double.IsNormal(datum.Value));
        _exponents = Array.ConvertAll(Fit(data, count), exponent => (int)Math.Round(exponent));
        LargestChange = Math.ScaleB(1, data.Select(datum => Math.Abs(Shift(datum))).DefaultIfEmpty().Max());
    }

    /// <summary>The largest factor by which a number of the problem grows or shrinks.</summary>
    public double LargestChange { get; }

    private int RightHandUnit => _problem.ConstraintCount + 1;

    private int FirstScalar => RightHandUnit + 1;

    private int ObjectiveShift => _exponents[0] + (2 * _exponents[RightHandUnit]);

    public SdpProblem Balanced() => _problem.WithNumbers(
        Enumerable.Range(0, _problem.Terms.Length).Select(i => Scaled(DatumOf(_problem.Terms[i], _problem.Values[i]))),
        Enumerable.Range(0, _problem.ConstraintCount).Select(k => Scaled(RightHandSide(k))));

    public SdpOptions Balanced(SdpOptions options) => options.StopInside is { } gap
        ? options with { StopInside = gap with { Absolute = Math.ScaleB(gap.Absolute, ObjectiveShift) } }
        : options;

    /// <summary>A point of the balanced problem, in the given problem's units.</summary>
    public SdpSolution Restore(SdpSolution point)
    {
        List<double> entries = [];
        List<int> starts = [0];
        for (int block = 0; block < _firstOfBlock.Length; block++)
        {
            int size = _problem.BlockSizes[block], first = _firstOfBlock[block];
            for (int i = 0; i < size * size; i++)
            {
                entries.Add(Unknown(point.Block(block)[i], first + (i / size), first + (i % size)));
            }

            starts.Add(entries.Count);
        }

        var scalars = Enumerable.Range(0, _problem.ScalarIsFree.Length)
            .Select(scalar => Unknown(point.Scalar(scalar), FirstScalar + scalar, FirstScalar + scalar));
        var duals = Enumerable.Range(0, _problem.ConstraintCount)
            .Select(k => Math.ScaleB(point.Dual(k), _exponents[k + 1] - _exponents[0]));
        return new SdpSolution([.. scalars], [.. entries], [.. starts], [.. duals])
        {
            Status = point.Status,
            Iterations = point.Iterations,
            PrimalObjective = Math.ScaleB(point.PrimalObjective, -ObjectiveShift),
            DualObjective = Math.ScaleB(point.DualObjective, -ObjectiveShift),
        };

        double Unknown(double value, int row, int column) =>
            Math.ScaleB(value, _exponents[row] + _exponents[column] - (2 * _exponents[RightHandUnit]));
    }

    // Conjugate gradients on: minimise Σ (log₂|value| + e_equation + e_row + e_column)².
    private static double[] Fit(List<Datum> data, int count)
    {
        double[] exponents = new double[count], descent = Spread(datum => -Math.Log2(Math.Abs(datum.Value)));
        double[] direction = [.. descent];
        double square = Dot(descent, descent);
        for (int step = 0; step < MaxSteps && square > Settled; step++)
        {
            double[] image = Spread(at => direction[at.Equation] + direction[at.Row] + direction[at.Column]);
            double length = square / Dot(direction, image), before = square;
            for (int i = 0; i < count; i++)
            {
                exponents[i] += length * direction[i];
                descent[i] -= length * image[i];
            }

            square = Dot(descent, descent);
            for (int i = 0; i < count; i++)
            {
                direction[i] = descent[i] + (square / before * direction[i]);
            }
        }

        return exponents;

        static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

        double[] Spread(Func<Datum, double> valueOf)
        {
            double[] sums = new double[count];
            foreach (Datum datum in data)
            {
                double value = valueOf(datum);
                sums[datum.Equation] += value;
                sums[datum.Row] += value;
                sums[datum.Column] += value;
            }

            return sums;
        }
    }

    private Datum DatumOf(SdpTerm term, double value)
    {
        int first = term.Block == SdpTerm.Scalars ? FirstScalar : _firstOfBlock[term.Block];
        return new Datum(term.Constraint + 1, first + term.Row, first + term.Column, value);
    }

    private Datum RightHandSide(int k) => new(k + 1, RightHandUnit, RightHandUnit, _problem.RightHandSides[k]);

    private int Shift(Datum datum) => _exponents[datum.Equation] + _exponents[datum.Row] + _exponents[datum.Column];

    private double Scaled(Datum datum) => Math.ScaleB(datum.Value, Shift(datum));

    /// <summary>A number of the problem, with the three units that multiply it.</summary>
    private readonly record struct Datum(int Equation, int Row, int Column, double Value);
}
