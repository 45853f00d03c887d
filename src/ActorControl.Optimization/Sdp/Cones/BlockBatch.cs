using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Cones;

/// <summary>
/// Up to eight small blocks, one in each lane, so that the textbook loops serve all at once. A block that is smaller
/// than the first is padded with zeros, which every operation keeps.
/// </summary>
internal sealed class BlockBatch : Cone
{
    public const int MaxSize = 12;

    private readonly int _offset;
    private readonly int _size;
    private readonly Lanes _laneSizes;
    private readonly DenseVector _scratch;

    public BlockBatch(int offset, ReadOnlySpan<int> sizes, DenseVector scratch)
    {
        (_offset, _size, _scratch) = (offset, sizes[0], scratch);
        for (int lane = 0; lane < sizes.Length; lane++)
        {
            _laneSizes = _laneSizes.WithElement(lane, sizes[lane]);
        }
    }

    public int Length => _size * _size * Width;

    public static int ScratchLength(int size) => 2 * (size + 1) * size * Width;

    public BlockPlace Place(int lane) => new((int)_laneSizes[lane], _offset + lane, _size * Width, Width);

    [MethodImpl(Hot)]
    public override bool TryInverseFactor(DenseVector point, DenseVector factor)
    {
        int n = _size;
        BatchView a = point.Batch(_offset, n), r = factor.Batch(_offset, n), l = _scratch.Batch(0, n);
        for (nint j = 0; j < n; j++)
        {
            Lanes pivot = a[j, j] - RowProduct(l, j, l, j, j), used = Vector512.LessThan(All(j), _laneSizes);
            if (!Vector512.GreaterThanAll(Vector512.ConditionalSelect(used, pivot, Lanes.One), Lanes.Zero))
            {
                return false;
            }

            Lanes reciprocal = used & (Lanes.One / Vector512.Sqrt(pivot));
            for (nint i = j + 1; i < n; i++)
            {
                l[i, j] = (a[i, j] - RowProduct(l, i, l, j, j)) * reciprocal;
            }

            r[j, j] = reciprocal;
            for (nint i = 0; i < j; i++)
            {
                Lanes sum = Lanes.Zero;
                for (nint k = i; k < j; k++)
                {
                    sum = MulAdd(l[j, k], r[k, i], sum);
                }

                r[j, i] = -sum * reciprocal;
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    public override void Invert(DenseVector factor, DenseVector inverse)
    {
        int n = _size;
        BatchView r = factor.Batch(_offset, n), result = inverse.Batch(_offset, n);
        for (nint i = 0; i < n; i++)
        {
            for (nint j = 0; j <= i; j++)
            {
                Lanes sum = Lanes.Zero;
                for (nint k = i; k < n; k++)
                {
                    sum = MulAdd(r[k, i], r[k, j], sum);
                }

                result[i, j] = result[j, i] = sum;
            }
        }
    }

    [MethodImpl(Hot)]
    public override void AddProduct(DenseVector result, double scale, DenseVector a, DenseVector b, DenseVector c)
    {
        int n = _size;
        BatchView ab = _scratch.Batch(0, n), abc = _scratch.Batch(Length, n), sum = result.Batch(_offset, n);
        MultiplyTransposed(ab, a.Batch(_offset, n), b.Batch(_offset, n), n);
        MultiplyTransposed(abc, ab, c.Batch(_offset, n), n);
        Lanes half = All(scale / 2);
        for (nint i = 0; i < n; i++)
        {
            for (nint j = 0; j <= i; j++)
            {
                sum[i, j] = sum[j, i] = MulAdd(half, abc[i, j] + abc[j, i], sum[i, j]);
            }
        }
    }

    [MethodImpl(Hot)]
    public override double SmallestEigenvalue(DenseVector factor, DenseVector direction, double ceiling)
    {
        int n = _size;
        BatchView r = factor.Batch(_offset, n), d = direction.Batch(_offset, n);
        BatchView rd = _scratch.Batch(0, n), scaled = _scratch.Batch(Length, n);
        for (nint i = 0; i < n; i++)
        {
            for (nint j = 0; j <= i; j++)
            {
                rd[0, j] = RowProduct(r, i, d, j, i + 1);
            }

            for (nint j = 0; j <= i; j++)
            {
                scaled[i, j] = RowProduct(rd, 0, r, j, j + 1);
            }
        }

        Span<Lanes> diagonal = MemoryMarshal.CreateSpan(ref scaled[n, 0], n);
        Span<Lanes> squares = MemoryMarshal.CreateSpan(ref scaled[n + 1, 0], n);
        Tridiagonal.Reduce(scaled, diagonal, squares);
        return Tridiagonal.SmallestEigenvalue(diagonal, squares, ceiling);
    }

    [MethodImpl(Inline)]
    private static Lanes RowProduct(BatchView a, nint aRow, BatchView b, nint bRow, nint count)
    {
        Lanes sum = Lanes.Zero;
        for (nint k = 0; k < count; k++)
        {
            sum = MulAdd(a[aRow, k], b[bRow, k], sum);
        }

        return sum;
    }

    /// <summary>result = ABᵀ, in tiles of 2 × 2. For an odd size the last tiles overlap those before them.</summary>
    [MethodImpl(Hot)]
    private static void MultiplyTransposed(BatchView result, BatchView a, BatchView b, nint n)
    {
        for (nint i = 0; i < n; i += 2)
        {
            nint i1 = Math.Min(i + 1, n - 1);
            for (nint j = 0; j < n; j += 2)
            {
                nint j1 = Math.Min(j + 1, n - 1);
                Lanes s00 = default, s01 = default, s10 = default, s11 = default;
                for (nint k = 0; k < n; k++)
                {
                    Lanes a0 = a[i, k], a1 = a[i1, k], b0 = b[j, k], b1 = b[j1, k];
                    s00 = MulAdd(a0, b0, s00);
                    s01 = MulAdd(a0, b1, s01);
                    s10 = MulAdd(a1, b0, s10);
                    s11 = MulAdd(a1, b1, s11);
                }

                result[i, j] = s00;
                result[i, j1] = s01;
                result[i1, j] = s10;
                result[i1, j1] = s11;
            }
        }
    }
}
