using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>
/// Numbers that start on a cache line and are padded with zeros to whole lanes. Operands have equal lengths.
/// </summary>
internal sealed class DenseVector
{
    private const int CacheLine = 64;

    private readonly double[] _storage;
    private readonly int _start;

    public DenseVector(int length)
    {
        Length = RoundUp(length);
        _storage = GC.AllocateArray<double>(Length + Width, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public int Length { get; }

    public Span<double> Values
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref _storage[_start], Length);
    }

    private Span<Lanes> Groups
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.Cast<double, Lanes>(Values);
    }

    [MethodImpl(Inline)]
    public MatrixView Matrix(int offset, int stride) => new(ref _storage[_start + offset], stride);

    [MethodImpl(Inline)]
    public BatchView Batch(int offset, int size) =>
        new(ref Unsafe.As<double, Lanes>(ref _storage[_start + offset]), size);

    public void Clear() => Values.Clear();

    public void CopyFrom(DenseVector source) => source.Values.CopyTo(Values);

    /// <summary>this = a + scale·b.</summary>
    [MethodImpl(Hot)]
    public void SetSum(DenseVector a, double scale, DenseVector b)
    {
        Span<Lanes> result = Groups, first = a.Groups, second = b.Groups;
        Lanes factor = All(scale);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = MulAdd(factor, second[i], first[i]);
        }
    }

    /// <summary>this = scale·source.</summary>
    [MethodImpl(Hot)]
    public void SetScaled(double scale, DenseVector source)
    {
        Span<Lanes> result = Groups, values = source.Groups;
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = values[i] * scale;
        }
    }

    public void Add(double scale, DenseVector other) => SetSum(this, scale, other);

    [MethodImpl(Hot)]
    public double Dot(DenseVector other)
    {
        Span<Lanes> first = Groups, second = other.Groups;
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return Vector512.Sum(sum);
    }

    public double Norm() => Math.Sqrt(Dot(this));
}
