using ActorControl.Algebra;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>The squares in which the search and the proof state that V falls.</summary>
internal static class DecayInequality
{
    /// <summary>
    /// Without polynomial terms the inequality is a quadratic form, which splits over the cliques of its pattern. With
    /// them it is a quartic, whose squares also hold the products of each state with one that those terms have.
    /// </summary>
    public static ImmutableArray<LmiBlock> Require(LmiProgram program, JointNetwork network, SosExpression slack)
    {
        if (network.PolynomialStates.IsEmpty)
        {
            return program.RequireSparseSquares(slack);
        }

        var variables = slack.Support().SelectMany(monomial => monomial.Factors.ToArray()).Union(network.Whole.States)
            .Order();
        var products = network.PolynomialStates.SelectMany(_ => network.Whole.States, (a, b) => Monomial.Of(a, b))
            .Distinct();
        return program.RequireSquares(slack, [[.. variables.Select(variable => Monomial.Of(variable)), .. products]]);
    }
}
