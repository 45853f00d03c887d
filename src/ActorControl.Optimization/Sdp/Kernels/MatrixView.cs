using System.Runtime.CompilerServices;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>
/// A row-major matrix inside a <see cref="DenseVector"/>. Indices are not checked: the layout fixes them.
/// </summary>
internal readonly ref struct MatrixView
{
    private readonly ref double _origin;

    [MethodImpl(Inline)]
    public MatrixView(ref double origin, nint stride)
    {
        _origin = ref origin;
        Stride = stride;
    }

    public nint Stride { get; }

    public ref double this[nint row, nint column]
    {
        [MethodImpl(Inline)]
        get => ref Unsafe.Add(ref _origin, (row * Stride) + column);
    }

    /// <summary>The eight entries of a row that start at the column.</summary>
    [MethodImpl(Inline)]
    public ref Lanes Group(nint row, nint column) => ref Unsafe.As<double, Lanes>(ref this[row, column]);

    [MethodImpl(Inline)]
    public MatrixView From(nint row, nint column) => new(ref this[row, column], Stride);
}

/// <summary>
/// Eight square matrices of one size, interleaved so that each lane holds one. Indices are not checked.
/// </summary>
internal readonly ref struct BatchView
{
    private readonly ref Lanes _origin;
    private readonly nint _size;

    [MethodImpl(Inline)]
    public BatchView(ref Lanes origin, nint size)
    {
        _origin = ref origin;
        _size = size;
    }

    public ref Lanes this[nint row, nint column]
    {
        [MethodImpl(Inline)]
        get => ref Unsafe.Add(ref _origin, (row * _size) + column);
    }

    [MethodImpl(Inline)]
    public BatchView From(nint row, nint column) => new(ref this[row, column], _size);
}
