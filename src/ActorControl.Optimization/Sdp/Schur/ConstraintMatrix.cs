using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>One constraint's matrix A on one block, both as a list of entries and by rows.</summary>
internal sealed class ConstraintMatrix
{
    private readonly Entry[] _entries;

    /// <summary>Both triangles, row by row. A diagonal entry comes twice, as its weight is half its value.</summary>
    private readonly Entry[] _byRows;
    private readonly int[] _rowStarts;

    [MethodImpl(Hot)]
    public ConstraintMatrix(int frontRow, Coefficient[] coefficients)
    {
        FrontRow = frontRow;
        _entries = new Entry[coefficients.Length];
        _byRows = new Entry[2 * coefficients.Length];
        long[] order = new long[_byRows.Length];
        for (int i = 0; i < coefficients.Length; i++)
        {
            (_, int row, int column, int slot) = coefficients[i];
            _entries[i] = new Entry { Row = row, Column = column, Slot = slot };
            (order[2 * i], order[(2 * i) + 1]) = (((long)row << 32) + (2 * i), ((long)column << 32) + (2 * i) + 1);
        }

        Array.Sort(order);
        List<int> starts = [];
        for (int i = 0; i < order.Length; i++)
        {
            Entry entry = _entries[(int)order[i] / 2];
            _byRows[i] = order[i] % 2 == 0 ? entry : entry with { Row = entry.Column, Column = entry.Row };
            if (i == 0 || _byRows[i].Row != _byRows[i - 1].Row)
            {
                starts.Add(i);
            }
        }

        _rowStarts = [.. starts, order.Length];
    }

    /// <summary>The constraint's row in the front that holds the block's clique.</summary>
    public int FrontRow { get; }

    /// <summary>How many rows of the block it touches.</summary>
    public int Depth => _rowStarts.Length - 1;

    /// <summary>The upper triangle.</summary>
    public Span<Entry> Entries => _entries;

    [MethodImpl(Inline)]
    public void Load(double[] weights)
    {
        foreach (Entry[] entries in (ReadOnlySpan<Entry[]>)[_entries, _byRows])
        {
            foreach (ref Entry entry in entries.AsSpan())
            {
                entry.Weight = weights[entry.Slot];
            }
        }
    }

    /// <summary>
    /// The two vectors of the k-th outer product in X·A·Z: a row of X, and that row of A·Z. Past the last, zeros.
    /// </summary>
    [MethodImpl(Inline)]
    public void WriteFactors(int k, MatrixView x, MatrixView z, MatrixView left, MatrixView right, int columns)
    {
        ReadOnlySpan<Entry> row = k < Depth ? _byRows.AsSpan(_rowStarts[k].._rowStarts[k + 1]) : [];
        MatrixView source = x.From(row.IsEmpty ? 0 : row[0].Row, 0);
        for (nint j = 0; j < columns; j += Width)
        {
            left.Group(0, j) = source.Group(0, j);
            right.Group(0, j) = Lanes.Zero;
        }

        foreach (ref readonly Entry entry in row)
        {
            Lanes weight = All(entry.Weight);
            source = z.From(entry.Column, 0);
            for (nint j = 0; j < columns; j += Width)
            {
                right.Group(0, j) = MulAdd(weight, source.Group(0, j), right.Group(0, j));
            }
        }
    }

    /// <summary>⟨A, G⟩.</summary>
    [MethodImpl(Inline)]
    public double InnerProduct(MatrixView g)
    {
        double sum = 0;
        foreach (ref readonly Entry entry in _entries.AsSpan())
        {
            sum += entry.Weight * (g[entry.Row, entry.Column] + g[entry.Column, entry.Row]);
        }

        return sum;
    }

    /// <summary>⟨A, G⟩ in each lane, from G_rc + G_cr at the numbered positions.</summary>
    [MethodImpl(Inline)]
    public Lanes InnerProducts(BatchView positions)
    {
        Lanes sum = Lanes.Zero;
        foreach (ref readonly Entry entry in _entries.AsSpan())
        {
            sum = MulAdd(All(entry.Weight), positions[0, entry.Number], sum);
        }

        return sum;
    }

    public struct Entry
    {
        public int Row, Column, Slot;

        /// <summary>Its place among the entries of all <see cref="Tile"/>s.</summary>
        public int Number;
        public double Weight;
    }
}
