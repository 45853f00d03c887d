using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Optimization.Lmi;

/// <summary>The point at which the solve of an <see cref="LmiProgram"/> ended.</summary>
internal sealed class LmiSolution(SdpSolution solution)
{
    /// <summary>
    /// The shares of its diagonal that a Gram matrix may hold back, to absorb rounding in the exact check.
    /// </summary>
    private static readonly double[] Shares = [1e-7, 1e-9, 1e-11, 1e-13];

    public bool IsSolved => solution.IsOptimum;

    public Polynomial<double> Value(SosExpression expression)
    {
        var value = new PolynomialBuilder<double>();
        value.Add(expression.Known);
        foreach (var (unknown, factor) in expression.Parts)
        {
            value.Add(solution.Dual(unknown) * factor);
        }

        return value.ToPolynomial();
    }

    public double Number(SosExpression expression) => Value(expression)[Monomial.One];

    /// <summary>
    /// How much the objective would fall for each unit by which an inequality between numbers is eased.
    /// </summary>
    public double Price(int inequality) => solution.Scalar(inequality);

    /// <summary>The block as explicit squares, a little short of it; null unless it is positive definite.</summary>
    public SquareSum? Squares(LmiBlock block) => Squares(block, Shares);

    /// <summary>
    /// The same with nothing held back, for a multiplier, whose value the rest of the identity relies on.
    /// </summary>
    public SquareSum? WholeSquares(LmiBlock block) => Squares(block, [0]);

    private SquareSum? Squares(LmiBlock block, ReadOnlySpan<double> shares)
    {
        var size = block.Basis.Length;
        var gram = new double[size * size];
        foreach (var (unknown, row, column, value) in block.Entries)
        {
            gram[(row * size) + column] += unknown == LmiProgram.Constant ? value : value * solution.Dual(unknown);
        }

        return GramRounding.Factor(gram, size, shares) is var (rows, _) ? new SquareSum(block.Basis, rows) : null;
    }
}
