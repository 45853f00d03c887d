using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp.Cones;

/// <summary>One large block, stored by rows and padded with zeros to whole lanes in both directions.</summary>
internal sealed class DenseBlock(int offset, int size, DenseVector scratch) : Cone
{
    private readonly int _padded = RoundUp(size);
    private readonly int _rows = RoundUp(size, Cholesky.Step);
    private readonly int _stride = Stride(size);
    private readonly double[] _floors = [.. Enumerable.Repeat(LeastConePivot, RoundUp(size, Cholesky.Step))];
    private readonly Lanczos _lanczos = new(size);

    public int Length => _padded * _stride;

    public BlockPlace Place => new(size, offset, _stride, 1);

    public static int ScratchLength(int size) => 2 * RoundUp(size) * Stride(size);

    [MethodImpl(Hot)]
    public override bool TryInverseFactor(DenseVector point, DenseVector factor)
    {
        point.Values.Slice(offset, Length).CopyTo(scratch.Values);
        MatrixView u = scratch.Matrix(0, _stride), r = View(factor);
        for (int i = size; i < _rows; i++)
        {
            u[i, i] = 1;
        }

        if (!Cholesky.Factor(u, _padded, _floors))
        {
            return false;
        }

        factor.Values.Slice(offset, Length).Clear();
        Cholesky.InvertTransposed(u, _rows, r);
        for (int i = size; i < _rows; i++)
        {
            r[i, i] = 0;
        }

        return true;
    }

    [MethodImpl(Hot)]
    public override void Invert(DenseVector factor, DenseVector inverse)
    {
        MatrixView r = View(factor), result = View(inverse);
        inverse.Values.Slice(offset, Length).Clear();
        for (int j = 0; j < _padded; j += 3 * Width)
        {
            int columns = Math.Min(3 * Width, _padded - j);
            MatrixProduct.Add(result.From(0, j), 1, r.From(j, 0), r.From(j, j), j + columns, columns, size - j, false);
        }

        for (nint i = 0; i < size; i++)
        {
            for (nint j = 0; j < i; j++)
            {
                result[i, j] = result[j, i];
            }
        }
    }

    [MethodImpl(Hot)]
    public override void AddProduct(DenseVector result, double scale, DenseVector a, DenseVector b, DenseVector c)
    {
        scratch.Values[..(2 * Length)].Clear();
        MatrixView ba = scratch.Matrix(0, _stride), abc = scratch.Matrix(Length, _stride), sum = View(result);
        MatrixProduct.Add(ba, 1, View(b), View(a), _rows, _padded, size, false);
        MatrixProduct.Add(abc, scale / 2, ba, View(c), _rows, _padded, size, false);
        for (nint i = 0; i < size; i++)
        {
            for (nint j = 0; j <= i; j++)
            {
                sum[i, j] = sum[j, i] = sum[i, j] + (abc[i, j] + abc[j, i]);
            }
        }
    }

    public override double SmallestEigenvalue(DenseVector factor, DenseVector direction, double ceiling) =>
        _lanczos.SmallestEigenvalue(View(factor), View(direction), ceiling);

    [MethodImpl(Inline)]
    private MatrixView View(DenseVector vector) => vector.Matrix(offset, _stride);
}
