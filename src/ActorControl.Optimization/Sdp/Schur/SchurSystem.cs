using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>
/// The augmented system M·dy + F·dx = r, Fᵀ·dy = s. Adding F·W times the second equation to the first keeps the
/// solution, and makes the leading block definite even where a constraint has free scalars only (Golub and Greif,
/// 2003).
/// </summary>
internal sealed class SchurSystem
{
    /// <summary>
    /// Bounds on the lists of a <see cref="BatchAssembler"/>: for one block, past which it is slower, and for all.
    /// </summary>
    private const int MaxBlockPairs = 6_000, MaxPairs = 2_000_000;

    private readonly FrontalMatrix _matrix;
    private readonly Assembler[] _assemblers;
    private readonly FreeColumn[] _freeColumns;
    private readonly DenseVector _scratch;
    private readonly double[] _weights;
    private long _pairs;
    private double _shift;

    public SchurSystem(SdpStructure structure, double[] weights)
    {
        int blocks = structure.Cone.Places.Length, constraints = structure.ConstraintCount;
        Coefficient[][][] matrices = Array.ConvertAll(structure.Coefficients, SplitByConstraint);
        int[][] cliques = Array.ConvertAll(
            matrices, variable => Array.ConvertAll(variable, matrix => matrix[0].Constraint));
        for (int free = 0; free < structure.FreeCount; free++)
        {
            cliques[blocks + free] = [.. cliques[blocks + free], constraints + free];
        }

        _weights = weights;
        _matrix = new FrontalMatrix(constraints + structure.FreeCount, constraints, cliques);
        _assemblers = ChooseAssemblers(Enumerable.Range(0, blocks).Where(block => cliques[block].Length > 0)
            .Select(block =>
                new BlockPattern(structure.Cone.Places[block], _matrix.Place(cliques[block]), matrices[block])));
        _freeColumns = [.. Enumerable.Range(blocks, structure.FreeCount).Select(free => new FreeColumn(
            cliques[free][^1], Array.ConvertAll(matrices[free], matrix => matrix[0]), _matrix.Place(cliques[free])))];
        _scratch = new DenseVector(_assemblers.Length > 0 ? _assemblers.Max(assembler => assembler.ScratchLength) : 0);
    }

    public long Footprint => _matrix.Entries.Length + _scratch.Length + (4 * _pairs);

    /// <summary>Takes up new weights.</summary>
    [MethodImpl(Hot)]
    public void Load()
    {
        _shift = 0;
        foreach (Assembler assembler in _assemblers)
        {
            assembler.Load(_weights);
        }
    }

    /// <summary>
    /// Where rounding or dependent constraints leave M short of definite, its diagonal is raised by as little as will
    /// do, for the rest of the solve. Iterative refinement makes up for the difference.
    /// </summary>
    [MethodImpl(Hot)]
    public void Factor(DenseVector x, DenseVector zInverse)
    {
        while (!TryFactor(x, zInverse) && _shift < MaxShift)
        {
            _shift = Math.Max(LeastShift, ShiftGrowth * _shift);
        }
    }

    [MethodImpl(Hot)]
    private bool TryFactor(DenseVector x, DenseVector zInverse)
    {
        _matrix.Entries.Clear();
        foreach (Assembler assembler in _assemblers)
        {
            assembler.AddTo(_matrix.Entries, x, zInverse, _scratch);
        }

        if (_freeColumns.Length > 0)
        {
            ReadOnlySpan<double> diagonal = _matrix.SumDiagonal();
            foreach (FreeColumn column in _freeColumns)
            {
                column.AddTo(_matrix.Entries.Values, diagonal, _weights);
            }
        }

        return _matrix.Factor(_shift);
    }

    /// <summary>Turns the system vector (r, s) into (dy, dx).</summary>
    [MethodImpl(Hot)]
    public void Solve(DenseVector system)
    {
        foreach (FreeColumn column in _freeColumns)
        {
            column.Augment(system.Values, _weights);
        }

        _matrix.Solve(system.Values);
    }

    private static Coefficient[][] SplitByConstraint(Coefficient[] coefficients)
    {
        List<Coefficient[]> matrices = [];
        for (int start = 0, end = 1; start < coefficients.Length; end++)
        {
            if (end == coefficients.Length || coefficients[end].Constraint != coefficients[start].Constraint)
            {
                if (coefficients[start].Constraint != SdpTerm.Objective)
                {
                    matrices.Add(coefficients[start..end]);
                }

                start = end;
            }
        }

        return [.. matrices];
    }

    private Assembler[] ChooseAssemblers(IEnumerable<BlockPattern> blocks)
    {
        List<Assembler> assemblers = [];
        List<BlockPattern> batched = [];
        foreach (BlockPattern block in blocks)
        {
            long pairs = BatchAssembler.PairCount(block);
            if (block.Place.Size <= BlockBatch.MaxSize && pairs <= MaxBlockPairs && _pairs + pairs <= MaxPairs)
            {
                batched.Add(block);
                _pairs += pairs;
            }
            else
            {
                assemblers.Add(new BlockAssembler(block));
            }
        }

        var batches = batched.GroupBy(block => RoundDown(block.Place.Offset));
        return [.. assemblers, .. batches.Select(batch => new BatchAssembler([.. batch]))];
    }

    /// <summary>One column f of F. Its clique is its constraints and then its own unknown.</summary>
    private sealed class FreeColumn(int unknown, Coefficient[] entries, CliquePlace place)
    {
        private double _penalty;

        /// <summary>Adds f and W·ffᵀ, with the largest W that drowns no diagonal entry of M.</summary>
        [MethodImpl(Hot)]
        public void AddTo(Span<double> fronts, ReadOnlySpan<double> diagonal, double[] weights)
        {
            double share = 0;
            foreach (Coefficient entry in entries)
            {
                double f = 2 * weights[entry.Slot], m = diagonal[entry.Constraint];
                share = m > 0 ? Math.Max(share, f * f / m) : share;
            }

            _penalty = share > 0 ? 1 / share : 1;
            for (int i = 0; i < entries.Length; i++)
            {
                double f = 2 * weights[entries[i].Slot];
                fronts[place.At(i, entries.Length)] += f;
                for (int j = i; j < entries.Length; j++)
                {
                    fronts[place.At(i, j)] += _penalty * f * 2 * weights[entries[j].Slot];
                }
            }
        }

        [MethodImpl(Inline)]
        public void Augment(Span<double> system, double[] weights)
        {
            foreach (Coefficient entry in entries)
            {
                system[entry.Constraint] += _penalty * system[unknown] * 2 * weights[entry.Slot];
            }
        }
    }
}
