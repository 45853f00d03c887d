using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>Where a clique's entries go: the front that holds it, and each member's row there.</summary>
internal readonly record struct CliquePlace(int Offset, int Stride, int[] Rows)
{
    /// <summary>The position of the entry that joins two members, in the front's upper triangle.</summary>
    public int At(int first, int second) =>
        Offset + (Math.Min(Rows[first], Rows[second]) * Stride) + Math.Max(Rows[first], Rows[second]);
}

/// <summary>
/// The sparse matrix [M F; Fᵀ 0] with M positive definite, and its multifrontal factorisation (Duff and Reid, 1983).
/// The unknowns of the zero block come last, where what remains of the matrix is negative definite.
/// </summary>
internal sealed class FrontalMatrix
{
    private readonly Front[] _fronts;
    private readonly int[] _owners;
    private readonly int _order;
    private readonly bool _endsNegative;
    private readonly double[] _diagonal;
    private readonly DenseVector _local, _halfSolved;

    public FrontalMatrix(int order, int definiteOrder, IEnumerable<int[]> cliques)
    {
        List<Supernode> nodes = EliminationTree.Build(order, definiteOrder, cliques);
        (_order, _endsNegative, _owners) = (order, definiteOrder < order, EliminationTree.Owners(nodes, order));
        _fronts = new Front[nodes.Count];
        int entries = 0, pivots = 0, largest = 0;
        for (int node = 0; node < nodes.Count; node++)
        {
            Front front = _fronts[node] = new Front(Arrange(nodes[node]), nodes[node].Boundary.Length, entries, pivots);
            entries += front.Size * front.Stride;
            pivots += front.Pivots;
            largest = Math.Max(largest, front.Size);
            SdpLimits.RequireFactorEntries(entries);
        }

        foreach (Front front in _fronts)
        {
            front.Parent = Place(front.Unknowns[front.Pivots..]);
        }

        (Entries, _local, _halfSolved) = (new DenseVector(entries), new DenseVector(largest), new DenseVector(pivots));
        _diagonal = new double[order + 1];
    }

    /// <summary>The upper triangles of all fronts. An entry of the matrix is the sum of its copies.</summary>
    public DenseVector Entries { get; }

    /// <summary>A clique lies whole in the front that eliminates its first member.</summary>
    public CliquePlace Place(int[] clique)
    {
        if (clique.Length == 0)
        {
            return new CliquePlace(0, 0, []);
        }

        Front front = _fronts[clique.Min(unknown => _owners[unknown])];
        var rows = Array.ConvertAll(clique, unknown => Array.IndexOf(front.Unknowns, unknown));
        return new CliquePlace(front.Offset, front.Stride, rows);
    }

    [MethodImpl(Hot)]
    public ReadOnlySpan<double> SumDiagonal()
    {
        Array.Clear(_diagonal);
        foreach (Front front in _fronts)
        {
            MatrixView a = Entries.Matrix(front.Offset, front.Stride);
            int[] unknowns = front.Unknowns;
            for (int i = 0; i < unknowns.Length; i++)
            {
                _diagonal[unknowns[i]] += a[i, i];
            }
        }

        return _diagonal;
    }

    /// <summary>
    /// Factors the matrix with this share added to each diagonal entry. Returns false if a pivot had to be raised.
    /// </summary>
    [MethodImpl(Hot)]
    public bool Factor(double shift)
    {
        ReadOnlySpan<double> diagonal = SumDiagonal();
        bool definite = true;
        foreach (Front front in _fronts)
        {
            MatrixView a = Entries.Matrix(front.Offset, front.Stride);
            bool negative = IsNegative(front);
            if (negative)
            {
                foreach (ref double entry in Entries.Values[front.Offset..])
                {
                    entry = -entry;
                }
            }

            Span<double> floors = _local.Values[..front.Pivots];
            for (int i = 0; i < floors.Length; i++)
            {
                double entry = negative ? a[i, i] : diagonal[front.Unknowns[i]];
                a[i, i] += entry > 0 ? entry * shift : 1;
                floors[i] = entry > 0 ? entry * PivotFloor : PivotFloor;
            }

            definite &= Cholesky.Factor(a, front.Size, floors);
            AddToParent(a.From(front.Pivots, front.Pivots), front.Parent);
        }

        return definite;
    }

    /// <summary>
    /// Solves in place. The vector has one spare entry after the unknowns, which is zero and serves the padding.
    /// </summary>
    [MethodImpl(Hot)]
    public void Solve(Span<double> vector)
    {
        MatrixView local = _local.Matrix(0, 0);
        foreach (Front front in _fronts)
        {
            int[] unknowns = front.Unknowns;
            double sign = IsNegative(front) ? -1 : 1;
            for (int i = 0; i < front.Size; i++)
            {
                local[0, i] = i < unknowns.Length ? sign * vector[unknowns[i]] : 0;
            }

            MatrixView u = Entries.Matrix(front.Offset, front.Stride);
            Cholesky.SolveForward(u, front.Pivots, front.Size, local, _halfSolved.Matrix(front.FirstPivot, 0));
            for (int i = front.Pivots; i < unknowns.Length; i++)
            {
                vector[unknowns[i]] = local[0, i];
            }
        }

        for (int next = _fronts.Length - 1; next >= 0; next--)
        {
            SolveBackward(_fronts[next], vector);
        }
    }

    [MethodImpl(Inline)]
    private void SolveBackward(Front front, Span<double> vector)
    {
        MatrixView local = _local.Matrix(0, 0), u = Entries.Matrix(front.Offset, front.Stride);
        int[] unknowns = front.Unknowns;
        for (int i = 0; i < front.Size; i += Width)
        {
            local.Group(0, i) = Lanes.Zero;
        }

        for (int i = front.Pivots; i < unknowns.Length; i++)
        {
            local[0, i] = vector[unknowns[i]];
        }

        Cholesky.SolveBackward(u, front.Pivots, front.Size, _halfSolved.Matrix(front.FirstPivot, 0), local);
        for (int i = 0; i < front.Pivots; i++)
        {
            vector[unknowns[i]] = local[0, i];
        }
    }

    [MethodImpl(Inline)]
    private bool IsNegative(Front front) => _endsNegative && front == _fronts[^1];

    [MethodImpl(Inline)]
    private void AddToParent(MatrixView update, CliquePlace place)
    {
        MatrixView parent = Entries.Matrix(place.Offset, place.Stride);
        int[] rows = place.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            MatrixView target = parent.From(rows[i], 0), source = update.From(i, 0);
            for (int j = i; j < rows.Length; j++)
            {
                target[0, rows[j]] += source[0, j];
            }
        }
    }

    /// <summary>
    /// Pivots, padding and boundary, each in the order of elimination, so that upper triangles map to upper triangles.
    /// </summary>
    private int[] Arrange(Supernode node) =>
    [
        .. node.Pivots.Order(),
        .. Enumerable.Repeat(_order, RoundUp(node.Pivots.Count, Cholesky.Step) - node.Pivots.Count),
        .. node.Boundary.OrderBy(unknown => (_owners[unknown] * _order) + unknown),
    ];

    private sealed class Front(int[] unknowns, int boundary, int offset, int firstPivot)
    {
        public int[] Unknowns { get; } = unknowns;

        public int Pivots { get; } = unknowns.Length - boundary;

        public int Size { get; } = RoundUp(unknowns.Length);

        public int Stride { get; } = Simd.Stride(unknowns.Length);

        public int Offset { get; } = offset;

        public int FirstPivot { get; } = firstPivot;

        public CliquePlace Parent { get; set; }
    }
}
