using ActorControl.Optimization.Sdp.Kernels;

namespace ActorControl.Optimization.Sdp.Cones;

/// <summary>The matrix operations of the method, on one stretch of the vectors that hold all blocks.</summary>
internal abstract class Cone
{
    /// <summary>
    /// Finds the lower triangular R with point⁻¹ = RᵀR. Returns false unless the point is positive definite.
    /// </summary>
    public abstract bool TryInverseFactor(DenseVector point, DenseVector factor);

    /// <summary>inverse = RᵀR.</summary>
    public abstract void Invert(DenseVector factor, DenseVector inverse);

    /// <summary>result += scale·(ABC + CBA)/2, for symmetric A, B and C.</summary>
    public abstract void AddProduct(DenseVector result, double scale, DenseVector a, DenseVector b, DenseVector c);

    /// <summary>
    /// The smaller of a negative ceiling and the least eigenvalue of R·direction·Rᵀ, to about three digits.
    /// </summary>
    public abstract double SmallestEigenvalue(DenseVector factor, DenseVector direction, double ceiling);
}

/// <summary>Where a block's entries stand in the vectors that hold all blocks.</summary>
internal readonly record struct BlockPlace(int Size, int Offset, int RowStride, int ColumnStride)
{
    public int At(int row, int column) => Offset + (row * RowStride) + (column * ColumnStride);
}
