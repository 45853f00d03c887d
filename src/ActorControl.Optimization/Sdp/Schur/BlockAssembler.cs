using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>
/// For one block. X·A·Z⁻¹ is a sum of outer products, one for each row that A touches. As in Fujisawa, Kojima and
/// Nakata (1997), a constraint that touches many rows forms the whole product, and the others only the entries that are
/// needed. Those go eight at a time, one in each lane.
/// </summary>
internal sealed class BlockAssembler : Assembler
{
    private const int MaxSparseRows = 32;

    private readonly BlockPlace _block;
    private readonly CliquePlace _clique;
    private readonly int _columns, _stride, _area, _sparseCount;

    /// <summary>The sparse constraints in the front's order, and then the dense ones.</summary>
    private readonly ConstraintMatrix[] _members;

    /// <summary>The tiles of the block that a sparse constraint touches, column by column.</summary>
    private readonly Tile[] _tiles;

    public BlockAssembler(BlockPattern pattern)
    {
        (_block, _clique) = (pattern.Place, pattern.Clique);
        (_columns, _stride) = (RoundUp(_block.Size), Stride(_block.Size));
        _area = _columns * _stride;
        _members = [.. pattern.Matrices.Select((matrix, i) => new ConstraintMatrix(_clique.Rows[i], matrix))];
        Array.Sort(_members, (a, b) => IsDense(a) != IsDense(b) ? (IsDense(a) ? 1 : -1) : a.FrontRow - b.FrontRow);
        _sparseCount = _members.Count(member => !IsDense(member));
        _tiles = Tile.Cover(_members.AsSpan(0, _sparseCount), _block.Size);
    }

    public override int ScratchLength =>
        (2 * _area) + Math.Max(3 * _area, Width * ((2 * (1 + MaxSparseRows) * _stride) + (_tiles.Length * Tile.Area)));

    [MethodImpl(Hot)]
    public override void Load(double[] weights)
    {
        foreach (ConstraintMatrix member in _members)
        {
            member.Load(weights);
        }
    }

    [MethodImpl(Hot)]
    public override void AddTo(DenseVector fronts, DenseVector x, DenseVector zInverse, DenseVector scratch)
    {
        MatrixView front = fronts.Matrix(_clique.Offset, _clique.Stride), work = scratch.Matrix(2 * _area, _stride);
        MatrixView left = ByRows(x, scratch.Matrix(0, _stride));
        MatrixView right = ByRows(zInverse, scratch.Matrix(_area, _stride));
        for (int first = 0; first < _sparseCount; first += Width)
        {
            ReadOnlySpan<ConstraintMatrix> group = _members.AsSpan(first, Math.Min(Width, _sparseCount - first));
            BatchView factors = FormFactors(group, left, right, work, out int depth);
            BatchView entries = factors.From(_columns, 0);
            Tile.Form(_tiles, first + group.Length, factors, depth, entries);
            AddSparse(front, group, _members.AsSpan(0, first + group.Length), entries);
        }

        for (int i = _sparseCount; i < _members.Length; i++)
        {
            scratch.Values.Slice(2 * _area, _area).Clear();
            AddDense(front, _members.AsSpan(0, i + 1), left, right, work);
        }
    }

    private static bool IsDense(ConstraintMatrix member) => member.Depth > MaxSparseRows;

    /// <summary>Adds the columns of M that belong to the group, from the top down to the diagonal.</summary>
    [MethodImpl(Hot)]
    private static void AddSparse(
        MatrixView front, ReadOnlySpan<ConstraintMatrix> group, ReadOnlySpan<ConstraintMatrix> rows, BatchView entries)
    {
        int column = group[0].FrontRow;
        bool adjacent = group.Length == Width && group[^1].FrontRow == column + Width - 1;
        foreach (ConstraintMatrix row in rows)
        {
            Lanes sums = row.InnerProducts(entries);
            if (adjacent)
            {
                front.Group(row.FrontRow, column) += sums;
                continue;
            }

            for (int lane = 0; lane < group.Length; lane++)
            {
                front[row.FrontRow, group[lane].FrontRow] += sums[lane];
            }
        }
    }

    /// <summary>The block itself, or a copy if it lies in a lane of a batch.</summary>
    [MethodImpl(Hot)]
    private MatrixView ByRows(DenseVector source, MatrixView copy)
    {
        MatrixView block = source.Matrix(_block.Offset, _block.RowStride);
        if (_block.ColumnStride == 1)
        {
            return block;
        }

        for (nint i = 0; i < _block.Size; i++)
        {
            for (nint j = 0; j < _columns; j++)
            {
                copy[i, j] = j < _block.Size ? block[i, j * Width] : 0;
            }
        }

        return copy;
    }

    /// <summary>
    /// Row r of the result holds entry r of the left and of the right vector of each outer product in turn.
    /// </summary>
    [MethodImpl(Hot)]
    private BatchView FormFactors(
        ReadOnlySpan<ConstraintMatrix> group, MatrixView x, MatrixView z, MatrixView work, out int depth)
    {
        depth = 0;
        foreach (ConstraintMatrix member in group)
        {
            depth = Math.Max(depth, member.Depth);
        }

        var factors = new BatchView(ref work.Group(2 * Width, 0), 2 * depth);
        for (int k = 0; k < depth; k++)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                // Spare lanes repeat the first, and are never read.
                ConstraintMatrix member = group[lane < group.Length ? lane : 0];
                member.WriteFactors(k, x, z, work.From(lane, 0), work.From(Width + lane, 0), _columns);
            }

            Transposition.ToLanes(work, _columns, factors.From(0, 2 * k));
            Transposition.ToLanes(work.From(Width, 0), _columns, factors.From(0, (2 * k) + 1));
        }

        return factors;
    }

    /// <summary>
    /// Adds the entries of M that join the last member to each. The work area starts with a matrix of zeros.
    /// </summary>
    [MethodImpl(Hot)]
    private void AddDense(
        MatrixView front, ReadOnlySpan<ConstraintMatrix> members, MatrixView x, MatrixView z, MatrixView work)
    {
        ConstraintMatrix dense = members[^1];
        MatrixView left = work.From(_columns, 0), right = work.From(2 * _columns, 0);
        for (int k = 0; k < dense.Depth; k++)
        {
            dense.WriteFactors(k, x, z, left.From(k, 0), right.From(k, 0), _columns);
        }

        MatrixProduct.Add(work, 1, left, right, _columns, _columns, dense.Depth, upperOnly: false);
        foreach (ConstraintMatrix other in members)
        {
            int row = Math.Min(dense.FrontRow, other.FrontRow), column = Math.Max(dense.FrontRow, other.FrontRow);
            front[row, column] += other.InnerProduct(work);
        }
    }
}
