using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Methods;

/// <summary>A method in which each subsystem finds its own law, and its row of a comparison matrix.</summary>
internal interface IComparisonMethod : IDesignMethod
{
    /// <summary>Whether the coordinator steers levels and shapes over several rounds.</summary>
    bool Negotiates { get; }

    /// <summary>Requires of an unknown row that it keeps the level sets invariant, and decays at the rate.</summary>
    /// <param name="program">The local program.</param>
    /// <param name="row">a_ij·level_j / level_i by member, its own first. Invariance bounds their sum.</param>
    /// <param name="levels">The members' levels.</param>
    /// <param name="decay">The rate, in the program's units.</param>
    void Constrain(SosProgram program, IEnumerable<SosExpression> row, IReadOnlyList<double> levels, double decay);

    /// <summary>The exact rate that a solved row attains, in the sense of <see cref="Constrain"/>.</summary>
    /// <param name="row">The row.</param>
    /// <param name="weightedSum">Σ_j a_ij·level_j / level_i.</param>
    Rational DecayOf(ImmutableArray<RowEntry> row, Rational weightedSum);

    /// <summary>The proof that the whole comparison matrix decays; null if none was found.</summary>
    DecayProof? ProveDecay(ImmutableArray<ImmutableArray<RowEntry>> rows, ImmutableArray<double> levels);
}
