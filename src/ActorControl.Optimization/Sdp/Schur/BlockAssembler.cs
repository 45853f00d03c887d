using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>
/// Adds one block's share of M_ij = ⟨A_i, X A_j Z⁻¹⟩. As in Fujisawa, Kojima and Nakata (1997), a constraint with many
/// entries forms the product X A_i Z⁻¹, and one with few sums over pairs of entries.
/// </summary>
internal sealed class BlockAssembler
{
    private readonly BlockPlace _block;
    private readonly CliquePlace _clique;
    private readonly int _stride, _area;
    private readonly Entry[] _entries;
    private readonly Member[] _members;
    private readonly int[] _rowSlots;

    /// <summary>Takes the block's coefficients for each member of its clique.</summary>
    public BlockAssembler(BlockPlace block, CliquePlace clique, Coefficient[][] matrices)
    {
        (_block, _clique, _stride) = (block, clique, Stride(block.Size));
        _area = RoundUp(block.Size) * _stride;
        _rowSlots = new int[block.Size];
        int total = matrices.Sum(matrix => matrix.Length);
        int[]?[] supports = Array.ConvertAll(matrices, matrix => SupportIfDense(matrix, total));
        List<Entry> entries = [];
        List<Member> members = [];
        foreach (int i in Enumerable.Range(0, matrices.Length).OrderBy(i => supports[i] is null ? clique.Rows[i] : -matrices[i].Length))
        {
            members.Add(new Member(clique.Rows[i], entries.Count, entries.Count + matrices[i].Length, supports[i]));
            foreach (Coefficient c in matrices[i])
            {
                entries.Add(new Entry { Row = c.Row, Column = c.Column, FrontRow = clique.Rows[i], Slot = c.Slot });
            }
        }

        (_entries, _members) = ([.. entries], [.. members]);
    }

    public int ScratchLength => 5 * _area;

    [MethodImpl(Hot)]
    public void Load(double[] weights)
    {
        foreach (ref Entry entry in _entries.AsSpan())
        {
            entry.Weight = weights[entry.Slot];
        }
    }

    [MethodImpl(Hot)]
    public void AddTo(DenseVector fronts, DenseVector x, DenseVector zInverse, DenseVector scratch)
    {
        MatrixView front = fronts.Matrix(_clique.Offset, _clique.Stride);
        MatrixView left = ByRows(x, scratch, 3 * _area), right = ByRows(zInverse, scratch, 4 * _area);
        for (int i = 0; i < _members.Length; i++)
        {
            Member member = _members[i];
            if (member.Support is null)
            {
                AddByPairs(front.From(member.FrontRow, 0), member, left, right);
            }
            else
            {
                AddInnerProducts(front, i, FormProduct(member, member.Support, left, right, scratch));
            }
        }
    }

    /// <summary>The rows that a matrix touches, if forming its product takes fewer cycles than summing pairs.</summary>
    private int[]? SupportIfDense(Coefficient[] matrix, int total)
    {
        double byPairs = 1.5 * matrix.Length * total;
        double ByProduct(int rows) => 100 + (_area * (rows + 4) / 14.0) + (matrix.Length * _stride / 3.0) + total;
        if (byPairs < ByProduct(1))
        {
            return null;
        }

        int[] support = [.. matrix.Select(c => c.Row).Union(matrix.Select(c => c.Column))];
        return byPairs < ByProduct(support.Length) ? null : support;
    }

    /// <summary>The block itself, or a copy if it lies in a lane of a batch.</summary>
    [MethodImpl(Hot)]
    private MatrixView ByRows(DenseVector source, DenseVector scratch, int offset)
    {
        MatrixView block = source.Matrix(_block.Offset, _block.RowStride);
        if (_block.ColumnStride == 1)
        {
            return block;
        }

        MatrixView copy = scratch.Matrix(offset, _stride);
        for (nint i = 0; i < _block.Size; i++)
        {
            for (nint j = 0; j < _block.Size; j++)
            {
                copy[i, j] = block[i, j * Width];
            }
        }

        return copy;
    }

    [MethodImpl(Hot)]
    private void AddByPairs(MatrixView row, Member member, MatrixView x, MatrixView z)
    {
        ReadOnlySpan<Entry> later = _entries.AsSpan(member.Start);
        foreach (ref readonly Entry e in later[..(member.End - member.Start)])
        {
            MatrixView xr = x.From(e.Row, 0), xc = x.From(e.Column, 0), zr = z.From(e.Row, 0), zc = z.From(e.Column, 0);
            double weight = e.Weight;
            foreach (ref readonly Entry f in later)
            {
                nint r = f.Row, c = f.Column;
                double sum = (xr[0, r] * zc[0, c]) + (xr[0, c] * zc[0, r]) + ((xc[0, r] * zr[0, c]) + (xc[0, c] * zr[0, r]));
                row[0, f.FrontRow] += weight * f.Weight * sum;
            }
        }
    }

    /// <summary>X·A·Z⁻¹, from the rows of X and of A·Z⁻¹ that A touches.</summary>
    [MethodImpl(Hot)]
    private MatrixView FormProduct(Member member, int[] support, MatrixView x, MatrixView z, DenseVector scratch)
    {
        int columns = RoundUp(_block.Size);
        MatrixView product = scratch.Matrix(0, _stride), az = scratch.Matrix(_area, _stride), rows = scratch.Matrix(2 * _area, _stride);
        scratch.Values[..(_area + (support.Length * _stride))].Clear();
        for (int i = 0; i < support.Length; i++)
        {
            _rowSlots[support[i]] = i;
            for (nint j = 0; j < columns; j += Width)
            {
                rows.Group(i, j) = x.Group(support[i], j);
            }
        }

        foreach (ref readonly Entry e in _entries.AsSpan(member.Start..member.End))
        {
            MatrixView first = az.From(_rowSlots[e.Row], 0), second = az.From(_rowSlots[e.Column], 0);
            MatrixView zr = z.From(e.Row, 0), zc = z.From(e.Column, 0);
            Lanes weight = All(e.Weight);
            for (nint j = 0; j < columns; j += Width)
            {
                first.Group(0, j) = MulAdd(weight, zc.Group(0, j), first.Group(0, j));
                second.Group(0, j) = MulAdd(weight, zr.Group(0, j), second.Group(0, j));
            }
        }

        MatrixProduct.Add(product, 1, rows, az, RoundUp(_block.Size, MatrixProduct.TileRows), columns, support.Length, false);
        return product;
    }

    [MethodImpl(Hot)]
    private void AddInnerProducts(MatrixView front, int first, MatrixView product)
    {
        int row = _members[first].FrontRow;
        foreach (ref readonly Member other in _members.AsSpan(first))
        {
            double sum = 0;
            foreach (ref readonly Entry f in _entries.AsSpan(other.Start, other.End - other.Start))
            {
                sum += f.Weight * (product[f.Row, f.Column] + product[f.Column, f.Row]);
            }

            front[Math.Min(row, other.FrontRow), Math.Max(row, other.FrontRow)] += sum;
        }
    }

    /// <summary>A constraint's stretch of the entries. Dense ones come first; the others follow in the front's order.</summary>
    private readonly record struct Member(int FrontRow, int Start, int End, int[]? Support);

    private struct Entry
    {
        public int Row, Column, FrontRow, Slot;
        public double Weight;
    }
}
