using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Models;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Methods;

/// <summary>Each row decays when weighted by the levels, and a coordinator proves the matrix Hurwitz.</summary>
internal record HurwitzMethod : IComparisonMethod
{
    public virtual Policy Policy => Policy.Hurwitz;

    public bool NeedsCoordinator => true;

    public virtual bool Negotiates => false;

    public void Constrain(
        SosProgram program, IEnumerable<SosExpression> row, IReadOnlyList<double> levels, double decay) =>
        program.RequireAtMost(SosExpression.Sum(row), -decay);

    public Rational DecayOf(ImmutableArray<RowEntry> row, Rational weightedSum) => -weightedSum;

    public DecayProof? ProveDecay(ImmutableArray<ImmutableArray<RowEntry>> rows, ImmutableArray<double> levels) =>
        ComparisonMatrix.ProveHurwitz(rows, levels);
}
