using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Models;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Methods;

/// <summary>The paper's method: each row is diagonally dominant, so no one need see the whole matrix.</summary>
/// <param name="NeedsCoordinator">Whether the user asked for one anyway, to prove a better rate.</param>
internal sealed record LocalMethod(bool NeedsCoordinator) : IComparisonMethod
{
    public Policy Policy => Policy.Local;

    public bool Negotiates => false;

    public void Constrain(
        SosProgram program, IEnumerable<SosExpression> row, IReadOnlyList<double> levels, double decay)
    {
        program.RequireAtMost(SosExpression.Sum(row), 0);
        var least = levels.Min();
        var rowSum = SosExpression.Sum(row.Zip(levels, (entry, level) => least / level * entry));
        program.RequireAtMost(rowSum, -decay * least / levels[0]);
    }

    public Rational DecayOf(ImmutableArray<RowEntry> row, Rational weightedSum) => -SubsystemChecker.Dot(row, _ => 1);

    public DecayProof? ProveDecay(ImmutableArray<ImmutableArray<RowEntry>> rows, ImmutableArray<double> levels) =>
        NeedsCoordinator ? ComparisonMatrix.ProveHurwitz(rows, levels) : ComparisonMatrix.ProveByRowSums(rows);
}
