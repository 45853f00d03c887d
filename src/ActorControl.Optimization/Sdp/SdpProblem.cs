using System.Runtime.InteropServices;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// Minimise ⟨C, X⟩ + c·x subject to ⟨A_k, X⟩ + a_k·x = b_k, where X is block-diagonal and positive semidefinite and
/// each scalar of x is non-negative or free. Terms may come in any order, and repeats add up.
/// </summary>
internal sealed class SdpProblem
{
    private readonly List<int> _blockSizes = [];
    private readonly List<bool> _scalarIsFree = [];
    private readonly List<double> _rightHandSides = [];
    private readonly List<SdpTerm> _terms = [];
    private readonly List<double> _values = [];

    public ReadOnlySpan<int> BlockSizes => CollectionsMarshal.AsSpan(_blockSizes);

    public ReadOnlySpan<bool> ScalarIsFree => CollectionsMarshal.AsSpan(_scalarIsFree);

    public ReadOnlySpan<double> RightHandSides => CollectionsMarshal.AsSpan(_rightHandSides);

    /// <summary>Where each of <see cref="Values"/> stands, in the order of the calls.</summary>
    public ReadOnlySpan<SdpTerm> Terms => CollectionsMarshal.AsSpan(_terms);

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    public int ConstraintCount => _rightHandSides.Count;

    public int AddBlock(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        SdpLimits.Require(size, SdpLimits.BlockSize, "rows in one block");
        _blockSizes.Add(size);
        return _blockSizes.Count - 1;
    }

    public int AddScalar(bool free)
    {
        SdpLimits.RequireVariables(_scalarIsFree.Count + 1);
        _scalarIsFree.Add(free);
        return _scalarIsFree.Count - 1;
    }

    public int AddConstraint(double rightHandSide)
    {
        SdpLimits.Require(_rightHandSides.Count + 1, SdpLimits.Equations, "constraints");
        _rightHandSides.Add(rightHandSide);
        return _rightHandSides.Count - 1;
    }

    /// <summary>Makes room for this many more terms at once, which spares the copies of a growing list.</summary>
    public void Reserve(long terms)
    {
        int capacity = (int)Math.Min(_terms.Count + terms, SdpLimits.Terms);
        _terms.EnsureCapacity(capacity);
        _values.EnsureCapacity(capacity);
    }

    /// <summary>Adds the value to A[row, column] and, off the diagonal, to A[column, row].</summary>
    public void AddEntry(int constraint, int block, int row, int column, double value) =>
        Add(BlockTerm(InRange(constraint, ConstraintCount), block, row, column), value);

    public void AddCoefficient(int constraint, int scalar, double value) =>
        Add(ScalarTerm(InRange(constraint, ConstraintCount), scalar), value);

    public void AddObjectiveEntry(int block, int row, int column, double value) =>
        Add(BlockTerm(SdpTerm.Objective, block, row, column), value);

    public void AddObjectiveCoefficient(int scalar, double value) => Add(ScalarTerm(SdpTerm.Objective, scalar), value);

    /// <summary>A problem of the same structure with other <see cref="Values"/> and right-hand sides.</summary>
    public SdpProblem WithNumbers(IEnumerable<double> values, IEnumerable<double> rightHandSides)
    {
        var other = new SdpProblem();
        other._blockSizes.AddRange(_blockSizes);
        other._scalarIsFree.AddRange(_scalarIsFree);
        other._terms.AddRange(_terms);
        other._values.AddRange(values);
        other._rightHandSides.AddRange(rightHandSides);
        return other;
    }

    private static int InRange(int index, int count) =>
        (uint)index < (uint)count ? index : throw OutOfRange(index, count);

    private static ArgumentOutOfRangeException OutOfRange(int index, int count) =>
        new(nameof(index), index, FormattableString.Invariant($"The index must be at least 0 and below {count}."));

    private SdpTerm BlockTerm(int constraint, int block, int row, int column)
    {
        int size = _blockSizes[block];
        var upper = Math.Min(row, column);
        return new SdpTerm(constraint, block, InRange(upper, size), InRange(Math.Max(row, column), size));
    }

    private SdpTerm ScalarTerm(int constraint, int scalar) =>
        new(constraint, SdpTerm.Scalars, InRange(scalar, _scalarIsFree.Count), scalar);

    private void Add(SdpTerm term, double value)
    {
        SdpLimits.Require(_terms.Count + 1, SdpLimits.Terms, "non-zeros");
        _terms.Add(term);
        _values.Add(value);
    }
}

/// <summary>The place of one coefficient, with <paramref name="Row"/> at most <paramref name="Column"/>.</summary>
/// <param name="Constraint">The constraint, or <see cref="Objective"/>.</param>
/// <param name="Block">The block, or <see cref="Scalars"/>.</param>
/// <param name="Row">The row in the block, or the scalar.</param>
/// <param name="Column">The column in the block, or the scalar.</param>
internal readonly record struct SdpTerm(int Constraint, int Block, int Row, int Column)
{
    public const int Objective = -1;
    public const int Scalars = -1;

    /// <summary>How often the term stands in its symmetric matrix.</summary>
    public int Copies => Row == Column ? 1 : 2;
}
