using static System.FormattableString;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// Writes what the strictest readers take: no repeated or zero entry, no empty block and no empty constraint.
/// </summary>
internal sealed class SdpaWriter
{
    private readonly List<int> _blockSizes = [];
    private readonly List<double> _rightHandSides = [];
    private readonly List<(SdpTerm Place, double Value)> _entries = [];
    private readonly int[] _blockNumbers, _scalarRows;
    private int _diagonalSize;

    public SdpaWriter(SdpProblem problem)
    {
        _blockNumbers = Array.ConvertAll([.. problem.BlockSizes], AddBlock);
        _scalarRows = Array.ConvertAll([.. problem.ScalarIsFree], free => AddDiagonalRows(free ? 2 : 1));
        Dictionary<SdpTerm, double> sums = [];
        for (int i = 0; i < problem.Terms.Length; i++)
        {
            sums[problem.Terms[i]] = sums.GetValueOrDefault(problem.Terms[i]) + problem.Values[i];
        }

        ILookup<int, SdpTerm> matrices = sums.Keys.Where(term => sums[term] != 0).ToLookup(term => term.Constraint);
        for (int k = SdpTerm.Objective; k < problem.ConstraintCount; k++)
        {
            if (k != SdpTerm.Objective)
            {
                StartConstraint(problem.RightHandSides[k], isEmpty: !matrices.Contains(k));
            }

            foreach (SdpTerm term in matrices[k])
            {
                AddTerm(problem, term, k == SdpTerm.Objective ? -sums[term] : sums[term]);
            }
        }

        if (_rightHandSides.Count == 0)
        {
            AddSlackEqualTo(1);
        }
    }

    public void WriteTo(TextWriter text)
    {
        List<int> sizes = _diagonalSize > 0 ? [.. _blockSizes, -_diagonalSize] : _blockSizes;
        text.Write("\"ActorControl SDPA export, format 1. The optimum here is minus the minimum that was posed.\n");
        text.Write(Invariant($"{_rightHandSides.Count}\n{sizes.Count}\n"));
        text.Write(string.Join(' ', sizes.Select(size => Invariant($"{size}"))) + "\n");
        text.Write(string.Join(' ', _rightHandSides.Select(value => Invariant($"{value:R}"))) + "\n");
        var ordered = _entries.OrderBy(e => (e.Place.Constraint, e.Place.Block, e.Place.Row, e.Place.Column));
        foreach ((SdpTerm at, double value) in ordered)
        {
            text.Write(Invariant($"{at.Constraint} {at.Block} {at.Row + 1} {at.Column + 1} {value:R}\n"));
        }
    }

    private int AddBlock(int size)
    {
        if (size > 0)
        {
            _blockSizes.Add(size);
        }

        return _blockSizes.Count;
    }

    private int AddDiagonalRows(int count) => (_diagonalSize += count) - count;

    /// <summary>0 = 0 is left out, and 0 = b becomes a constraint on a new scalar that is just as infeasible.</summary>
    private void StartConstraint(double rightHandSide, bool isEmpty)
    {
        if (!isEmpty)
        {
            _rightHandSides.Add(rightHandSide);
        }
        else if (rightHandSide != 0)
        {
            AddSlackEqualTo(-Math.Abs(rightHandSide));
        }
    }

    private void AddSlackEqualTo(double value)
    {
        _rightHandSides.Add(value);
        AddDiagonal(AddDiagonalRows(1), 1);
    }

    private void AddTerm(SdpProblem problem, SdpTerm term, double value)
    {
        if (term.Block != SdpTerm.Scalars)
        {
            _entries.Add((term with { Constraint = _rightHandSides.Count, Block = _blockNumbers[term.Block] }, value));
            return;
        }

        AddDiagonal(_scalarRows[term.Row], value);
        if (problem.ScalarIsFree[term.Row])
        {
            AddDiagonal(_scalarRows[term.Row] + 1, -value);
        }
    }

    private void AddDiagonal(int row, double value) =>
        _entries.Add((new SdpTerm(_rightHandSides.Count, _blockSizes.Count + 1, row, row), value));
}
