using static System.FormattableString;

namespace ActorControl.Optimization.Sdp;

/// <summary>Reads the counts, the block sizes, the vector c, and then one entry on each line.</summary>
internal sealed class SdpaReader(SdpaScanner scanner)
{
    private readonly SdpProblem _problem = new();
    private readonly List<Block> _blocks = [];
    private readonly Dictionary<SdpTerm, double> _entries = [];
    private SdpaWord _word;

    public SdpProblem Read()
    {
        try
        {
            int constraints = Integer(scanner.Next(), "the number of constraints", 0);
            SdpLimits.Require(constraints, SdpLimits.Equations, "constraints");
            scanner.EndLine("the number of constraints");
            ReadBlocks();
            ReadRightHandSides(constraints);
            while (scanner.Next() is { Text.Length: > 0 } first)
            {
                ReadEntry(first);
            }

            return _problem;
        }
        catch (SdpTooLargeException tooLarge)
        {
            throw scanner.Error(_word, tooLarge.Message);
        }
    }

    private void ReadBlocks()
    {
        int count = Integer(scanner.Next(), "the number of blocks", 1);
        SdpLimits.RequireVariables(count);
        scanner.EndLine("the number of blocks");
        long variables = 0;
        while (_blocks.Count < count)
        {
            int size = Integer(scanner.Next(), "a block size", -int.MaxValue);
            if (size == 0)
            {
                throw scanner.Error(_word, "A block size cannot be zero. Use a negative size for a diagonal block.");
            }

            var index = size > 0 ? _problem.AddBlock(size) : _problem.ScalarIsFree.Length;
            _blocks.Add(new Block(index, Math.Abs(size), size < 0));
            SdpLimits.RequireVariables(variables += size > 0 ? size * size : -size);
            for (int i = 0; i < -size; i++)
            {
                _problem.AddScalar(free: false);
            }
        }

        scanner.EndLine(Invariant($"{count} block sizes"));
    }

    private void ReadRightHandSides(int count)
    {
        for (int k = 1; k <= count; k++)
        {
            _problem.AddConstraint(Real(scanner.Next(), Invariant($"entry {k} of the vector c")));
            if (k == count)
            {
                scanner.EndLine(Invariant($"{count} entries of the vector c"));
            }
        }
    }

    private void ReadEntry(SdpaWord first)
    {
        int constraint = Integer(first, "a matrix number", 0, _problem.ConstraintCount) - 1;
        int number = Integer(scanner.NextOnLine(), "a block number", 1, _blocks.Count) - 1;
        Block block = _blocks[number];
        int row = Integer(scanner.NextOnLine(), "a row", 1, block.Size) - 1;
        int column = Integer(scanner.NextOnLine(), "a column", 1, block.Size) - 1;
        if (block.IsDiagonal && row != column)
        {
            throw scanner.Error(_word, "This block is diagonal, so the column must equal the row.");
        }

        double value = Real(scanner.NextOnLine(), "the entry's value");
        scanner.EndLine("a matrix, a block, a row, a column and a value");
        var place = new SdpTerm(constraint, number, Math.Min(row, column), Math.Max(row, column));
        if (_entries.TryAdd(place, value))
        {
            Add(place, block, value);
        }
        else if (_entries[place] != value)
        {
            throw scanner.Error(_word,
                Invariant($"This entry, or its mirror image, was already given as {_entries[place]}. Remove one."));
        }
    }

    private void Add(SdpTerm place, Block block, double value)
    {
        switch (place.Constraint, block.IsDiagonal)
        {
            case (SdpTerm.Objective, true): _problem.AddObjectiveCoefficient(block.Index + place.Row, -value); break;
            case (SdpTerm.Objective, false):
                _problem.AddObjectiveEntry(block.Index, place.Row, place.Column, -value);
                break;
            case (_, true): _problem.AddCoefficient(place.Constraint, block.Index + place.Row, value); break;
            default: _problem.AddEntry(place.Constraint, block.Index, place.Row, place.Column, value); break;
        }
    }

    private double Real(SdpaWord word, string what) =>
        (_word = word).Number ?? throw scanner.Error(word, $"Expected {what}, a finite number.");

    private int Integer(SdpaWord word, string what, int least, int most = int.MaxValue) =>
        (_word = word).Number is { } value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw scanner.Error(word, Invariant($"Expected {what}, a whole number from {least} to {most}."));

    /// <summary>
    /// A block of the file. Its index is that of our block or, if it is diagonal, of its first scalar.
    /// </summary>
    private readonly record struct Block(int Index, int Size, bool IsDiagonal);
}
