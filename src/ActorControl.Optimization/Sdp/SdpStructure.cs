using System.Runtime.InteropServices;
using ActorControl.Optimization.Sdp.Cones;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// One distinct coefficient of a variable. Its matrix is weight·(E_rc + E_cr), so a diagonal value is halved.
/// </summary>
/// <param name="Constraint">The constraint, or <see cref="SdpTerm.Objective"/>.</param>
/// <param name="Row">The row in the variable's block.</param>
/// <param name="Column">The column in the variable's block.</param>
/// <param name="Slot">The index of its weight in <see cref="SdpData.Weights"/>.</param>
internal readonly record struct Coefficient(int Constraint, int Row, int Column, int Slot);

/// <summary>
/// A problem's pattern without its numbers. Its variables are numbered: the blocks, then the non-negative scalars as
/// blocks of size one, then the free scalars.
/// </summary>
internal sealed class SdpStructure
{
    private readonly bool[] _scalarIsFree;
    private readonly SdpTerm[] _terms;

    public SdpStructure(SdpProblem problem)
    {
        SdpLimits.Check(problem);
        (BlockSizes, _scalarIsFree, _terms) = ([.. problem.BlockSizes], [.. problem.ScalarIsFree], [.. problem.Terms]);
        ConstraintCount = problem.ConstraintCount;
        FreeCount = problem.ScalarIsFree.Count(true);
        Cone = new ProductCone([.. BlockSizes, .. Enumerable.Repeat(1, _scalarIsFree.Length - FreeCount)]);
        int nextNonNegative = BlockSizes.Length, nextFree = Cone.Places.Length;
        ScalarVariables = Array.ConvertAll(_scalarIsFree, free => free ? nextFree++ : nextNonNegative++);
        TermSlots = new int[_terms.Length];
        Coefficients = MergeTerms(nextFree);
    }

    public int[] BlockSizes { get; }

    public int ConstraintCount { get; }

    public int FreeCount { get; }

    public ProductCone Cone { get; }

    public int[] ScalarVariables { get; }

    /// <summary>For each term of the problem, the slot that it adds to.</summary>
    public int[] TermSlots { get; }

    /// <summary>
    /// For each variable its coefficients, by rising constraint. Their slots count up through all variables.
    /// </summary>
    public Coefficient[][] Coefficients { get; }

    public bool Matches(SdpProblem problem) =>
        problem.ConstraintCount == ConstraintCount
        && MemoryMarshal.AsBytes(problem.Terms).SequenceEqual(MemoryMarshal.AsBytes(_terms.AsSpan()))
        && problem.BlockSizes.SequenceEqual(BlockSizes)
        && problem.ScalarIsFree.SequenceEqual(_scalarIsFree);

    private Coefficient[][] MergeTerms(int variables)
    {
        const long Side = SdpLimits.BlockSize, Constraints = SdpLimits.Equations + 1;
        long[] keys = new long[_terms.Length];
        int[] sorted = new int[_terms.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            (int variable, Coefficient c) = Locate(_terms[i], 0);
            var owner = (variable * Constraints) + c.Constraint + 1;
            (keys[i], sorted[i]) = ((((owner * Side) + c.Row) * Side) + c.Column, i);
        }

        Array.Sort(keys, sorted);
        var merged = new List<Coefficient>?[variables];
        for (int i = 0, slot = -1; i < keys.Length; i++)
        {
            if (i == 0 || keys[i] != keys[i - 1])
            {
                (int variable, Coefficient coefficient) = Locate(_terms[sorted[i]], ++slot);
                (merged[variable] ??= []).Add(coefficient);
            }

            TermSlots[sorted[i]] = slot;
        }

        return Array.ConvertAll(merged, list => list?.ToArray() ?? []);
    }

    private (int Variable, Coefficient Coefficient) Locate(SdpTerm term, int slot) => term.Block == SdpTerm.Scalars
        ? (ScalarVariables[term.Row], new Coefficient(term.Constraint, 0, 0, slot))
        : (term.Block, new Coefficient(term.Constraint, term.Row, term.Column, slot));
}
