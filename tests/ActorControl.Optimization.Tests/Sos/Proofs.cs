using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;

namespace ActorControl.Optimization.Tests.Sos;

internal static class Proofs
{
    public static readonly Polynomial<double> X = Polynomial.Variable(0);
    public static readonly Polynomial<double> Y = Polynomial.Variable(1);
    public static readonly Polynomial<double> Z = Polynomial.Variable(2);

    /// <summary>The solution's proof, after an exact check through the public API alone.</summary>
    public static NonNegativityProof AssertProved(SosSolution solution, SosConstraint constraint)
    {
        Assert.Equal(SosStatus.Solved, solution.Status);
        var proof = solution.Prove(constraint);
        Assert.NotNull(proof);
        Assert.True(Shows(proof, solution.Value(constraint.Expression), constraint.Domain));
        return proof;
    }

    public static bool Shows(
        NonNegativityProof proof, Polynomial<double> claim, IEnumerable<Polynomial<double>> domain) =>
        proof.Proves(claim.ToExact(), [.. domain.Select(Polynomial.ToExact)]);

    /// <summary>Maximises a lower bound, which is then minus the objective.</summary>
    public static (SosSolution Solution, SosConstraint Above) LowerBound(
        Polynomial<double> polynomial,
        double margin = 1e-3,
        Polynomial<double>[]? zero = null,
        Polynomial<double>[]? on = null,
        SosShape? shape = null)
    {
        var program = new SosProgram();
        var bound = program.NewScalar();
        var above = program.RequireNonNegativeWhere(polynomial - bound, zero ?? [], on, shape);
        return (program.Minimize(-bound, margin), above);
    }

    /// <summary>Asserts a proved bound that is at most the minimum, and within twice the margin of it.</summary>
    public static NonNegativityProof AssertBound(double minimum, (SosSolution Solution, SosConstraint Above) found)
    {
        var proof = AssertProved(found.Solution, found.Above);
        Assert.InRange(-found.Solution.Objective, minimum - (2e-3 * Math.Max(Math.Abs(minimum), 1e-2)), minimum);
        return proof;
    }
}
