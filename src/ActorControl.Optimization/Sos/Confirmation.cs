using ActorControl.Algebra;

namespace ActorControl.Optimization.Sos;

/// <summary>
/// Decides whether a solver's point deserves to be called a solution. A small residual does not: far from the origin,
/// an error of 1e-10 in a high power outweighs any bound. So each constraint needs an exact proof. An optimum lies on
/// the boundary, so the proof may move the lowest terms and those with unknowns a little, but no other given term.
/// </summary>
internal static class Confirmation
{
    /// <summary>The share by which an unknown's part may move: the error of a near-optimal point.</summary>
    private const double Allowance = 1e-5;

    /// <summary>The share by which a given term may move: the solver's tolerance.</summary>
    private const double GivenAllowance = 1e-8;

    public static bool Holds(SosConstraint constraint, SosSolution solution, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (solution.Prove(constraint) is not null)
        {
            return true;
        }

        var (eased, grams) = Ease(constraint, solution);
        return solution.Prove(constraint, eased, grams) is not null || IsProvedAfresh(constraint, eased, cancellation);
    }

    // Drops the terms in which unknowns cancel, and raises the squares that may move, in the Gram matrices too.
    private static (Polynomial<double> Eased, double[][] Grams) Ease(SosConstraint constraint, SosSolution solution)
    {
        var expression = constraint.Expression;
        var reach = Polynomial<double>.Sum(expression.Parts.SelectMany(part =>
        {
            var size = Math.Max(1, Math.Abs(solution.Number(new SosExpression(0.0, [(part.Unknown, 1.0)]))));
            return part.Factor.Terms.Select(term => term with { Coefficient = size * Math.Abs(term.Coefficient) });
        }));
        var value = solution.Value(expression);
        var eased = value.Where(monomial => Math.Abs(value[monomial]) > Allowance * reach[monomial]);
        var grams = solution.GramMatrices(constraint);
        var alone = constraint.Layout.Blocks.Index().Where(block => block.Item.Multiplies == GramBlock.Alone).ToArray();
        var lowest = alone.SelectMany(block => block.Item.Basis, (_, z) => z.Degree).DefaultIfEmpty().Min();
        var raised = new HashSet<Monomial>();
        foreach (var (block, (_, basis)) in alone)
        {
            foreach (var (a, z) in basis.Index().Where(z => raised.Add(z.Item)))
            {
                var given = z.Degree == lowest ? Math.Abs(expression.Known[z * z]) : 0;
                var raise = (Allowance * reach[z * z]) + (GivenAllowance * given);
                grams[block][a * (basis.Length + 1)] += raise;
                eased += Polynomial<double>.Of(z * z, raise);
            }
        }

        return (eased, grams);
    }

    // Gram matrices at the optimum may be too near the boundary to round. Those of a fresh solve are well inside.
    private static bool IsProvedAfresh(
        SosConstraint constraint, Polynomial<double> eased, CancellationToken cancellation)
    {
        var program = new SosProgram();
        Polynomial<double>[] zero = [.. constraint.Equalities.Select(equality => equality.Zero)];
        var degree = 2 * GramBases.HalfDegree(constraint.Expression.Support(), constraint.Shape);
        var shape = constraint.Shape with { Degree = degree };
        var again = program.RequireNonNegativeWhere(eased, zero, constraint.On, shape);
        return program.SolveUnconfirmed(cancellation).Prove(again) is not null;
    }
}
