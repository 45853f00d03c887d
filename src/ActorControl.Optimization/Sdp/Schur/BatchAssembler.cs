using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>
/// For the sparse blocks of one batch. It works out the symmetric Kronecker product of X and Z⁻¹ for all lanes, a row
/// at a time, and spreads each row over M by a list that has one item for each pair of coefficients.
/// </summary>
internal sealed class BatchAssembler : Assembler
{
    private readonly int _offset, _size;
    private readonly Pair[] _pairs;
    private readonly (int First, int Second, int Count)[] _factors;
    private readonly int[] _rowEnds;

    [MethodImpl(Hot)]
    public BatchAssembler(BlockPattern[] blocks)
    {
        (_offset, _size) = (RoundDown(blocks[0].Place.Offset), blocks[0].Place.RowStride / Width);
        _rowEnds = new int[Index(0, _size)];
        _pairs = new Pair[blocks.Sum(PairCount)];
        _factors = new (int, int, int)[_pairs.Length];
        Use[][] uses = Array.ConvertAll(blocks, SortedUses);
        int[] done = new int[blocks.Length];
        for (int row = 0, count = 0; row < _rowEnds.Length; _rowEnds[row++] = count)
        {
            for (int block = 0; block < blocks.Length; block++)
            {
                for (; done[block] < uses[block].Length && uses[block][done[block]].Index == row; done[block]++)
                {
                    AddPairs(blocks[block], uses[block].AsSpan(0, done[block] + 1), ref count);
                }
            }
        }
    }

    public override int ScratchLength => _rowEnds.Length * Width;

    public static long PairCount(BlockPattern block) => block.CoefficientCount * (block.CoefficientCount + 1L) / 2;

    [MethodImpl(Hot)]
    public override void Load(double[] weights)
    {
        Pair[] pairs = _pairs;
        for (int i = 0; i < pairs.Length; i++)
        {
            (int first, int second, int count) = _factors[i];
            pairs[i].Weight = count * weights[first] * weights[second];
        }
    }

    [MethodImpl(Hot)]
    public override void AddTo(DenseVector fronts, DenseVector x, DenseVector zInverse, DenseVector scratch)
    {
        BatchView left = x.Batch(_offset, _size), right = zInverse.Batch(_offset, _size), lanes = scratch.Batch(0, 0);
        MatrixView m = fronts.Matrix(0, 0), kronecker = scratch.Matrix(0, 0);
        for (int c = 0, row = 0, start = 0; c < _size; c++)
        {
            for (int r = 0; r <= c; r++, start = _rowEnds[row++])
            {
                KroneckerRow(lanes, left, right, r, c);
                foreach (ref readonly Pair pair in _pairs.AsSpan(start.._rowEnds[row]))
                {
                    m[0, pair.Target] += pair.Weight * kronecker[0, pair.Source];
                }
            }
        }
    }

    /// <summary>Numbers the upper triangle column by column.</summary>
    private static int Index(int row, int column) => (column * (column + 1) / 2) + row;

    /// <summary>⟨E_rc + E_cr, X·(E_ij + E_ji)·Z⟩ for all i ≤ j ≤ c.</summary>
    [MethodImpl(Inline)]
    private static void KroneckerRow(BatchView result, BatchView x, BatchView z, nint r, nint c)
    {
        for (nint j = 0, index = 0; j <= c; j++)
        {
            Lanes xr = x[r, j], xc = x[c, j], zr = z[r, j], zc = z[c, j];
            for (nint i = 0; i <= j; i++)
            {
                result[0, index++] = MulAdd(xr, z[c, i], MulAdd(xc, z[r, i], MulAdd(zr, x[c, i], zc * x[r, i])));
            }
        }
    }

    private static Use[] SortedUses(BlockPattern block)
    {
        var uses = new Use[block.CoefficientCount];
        int[] keys = new int[uses.Length];
        for (int member = 0, count = 0; member < block.Matrices.Length; member++)
        {
            foreach (Coefficient c in block.Matrices[member])
            {
                uses[count] = new Use(Index(c.Row, c.Column), member, c.Slot);
                keys[count] = (uses[count].Index * uses.Length) + count++;
            }
        }

        Array.Sort(keys);
        var sorted = new Use[uses.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[i] = uses[keys[i] % uses.Length];
        }

        return sorted;
    }

    /// <summary>
    /// Pairs the last use with each. Two coefficients of one constraint meet twice in its diagonal entry.
    /// </summary>
    [MethodImpl(Inline)]
    private void AddPairs(BlockPattern block, ReadOnlySpan<Use> uses, ref int count)
    {
        Use last = uses[^1];
        foreach (Use use in uses)
        {
            _factors[count] = (last.Slot, use.Slot, use.Member == last.Member && use.Slot != last.Slot ? 2 : 1);
            _pairs[count].Source = (use.Index * Width) + block.Place.Offset - _offset;
            _pairs[count++].Target = block.Clique.At(last.Member, use.Member);
        }
    }

    private readonly record struct Use(int Index, int Member, int Slot);

    private struct Pair
    {
        public int Source, Target;
        public double Weight;
    }
}
