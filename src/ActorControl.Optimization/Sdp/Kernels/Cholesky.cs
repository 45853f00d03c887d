using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>
/// A = UᵀU in place, four rows at a time. U's diagonal holds reciprocals, and entries below it mean nothing. The number
/// of pivots is a multiple of four, and the size a multiple of eight.
/// </summary>
internal static class Cholesky
{
    public const int Step = MatrixProduct.TileRows;

    private const int PanelRows = 96;

    /// <summary>
    /// Eliminates the first rows, one for each floor, and leaves their Schur complement in the rest. Returns false if a
    /// pivot was below its floor; it is then raised, so that the factor is that of a nearby definite matrix.
    /// </summary>
    [MethodImpl(Hot)]
    public static bool Factor(MatrixView a, int size, ReadOnlySpan<double> floors)
    {
        bool definite = true;
        for (int top = 0; top < floors.Length; top += PanelRows)
        {
            int bottom = Math.Min(top + PanelRows, floors.Length);
            for (int k = top; k < bottom; k += Step)
            {
                int left = RoundDown(k), next = RoundDown(k + Step);
                MatrixProduct.Add(
                    a.From(k, left), -1, a.From(top, k), a.From(top, left), Step, size - left, k - top, false);
                definite &= FactorDiagonal(a.From(k, k), floors.Slice(k, Step), out Triangle triangle);
                triangle.SolveRows(a.From(k, next), size - next);
                triangle.Store(a.From(k, k));
            }

            int first = RoundDown(bottom);
            MatrixProduct.Add(
                a.From(bottom, first),
                -1,
                a.From(top, bottom),
                a.From(top, first),
                size - bottom,
                size - first,
                bottom - top,
                true);
        }

        return definite;
    }

    /// <summary>Writes U⁻ᵀ, which is lower triangular, into a matrix of zeros.</summary>
    [MethodImpl(Hot)]
    public static void InvertTransposed(MatrixView u, int pivots, MatrixView inverse)
    {
        for (int k = 0; k < pivots; k += Step)
        {
            for (int i = k; i < k + Step; i++)
            {
                inverse[i, i] = 1;
            }

            for (int j = 0; j < k; j += 3 * Width)
            {
                int columns = Math.Min(3 * Width, RoundUp(k) - j);
                MatrixProduct.Add(
                    inverse.From(k, j), -1, u.From(j, k), inverse.From(j, j), Step, columns, k - j, false);
            }

            new Triangle(u.From(k, k)).SolveRows(inverse.From(k, 0), RoundUp(k + Step));
        }
    }

    /// <summary>Solves Uᵀz = w for the pivots, and takes their share from the later entries of w.</summary>
    [MethodImpl(Hot)]
    public static void SolveForward(MatrixView u, int pivots, int size, MatrixView w, MatrixView z)
    {
        for (int k = 0; k < pivots; k += Step)
        {
            MatrixView t = u.From(k, k), rows = u.From(k, 0);
            double z0 = w[0, k] * t[0, 0];
            double z1 = (w[0, k + 1] - (z0 * t[0, 1])) * t[1, 1];
            double z2 = (w[0, k + 2] - (z0 * t[0, 2]) - (z1 * t[1, 2])) * t[2, 2];
            double z3 = (w[0, k + 3] - (z0 * t[0, 3]) - (z1 * t[1, 3]) - (z2 * t[2, 3])) * t[3, 3];
            (z[0, k], z[0, k + 1], z[0, k + 2], z[0, k + 3]) = (z0, z1, z2, z3);
            Lanes f0 = All(-z0), f1 = All(-z1), f2 = All(-z2), f3 = All(-z3);
            for (nint j = RoundDown(k + Step); j < size; j += Width)
            {
                Lanes sum = MulAdd(f1, rows.Group(1, j), MulAdd(f0, rows.Group(0, j), w.Group(0, j)));
                w.Group(0, j) = MulAdd(f3, rows.Group(3, j), MulAdd(f2, rows.Group(2, j), sum));
            }
        }
    }

    /// <summary>
    /// Solves Ux = z for the pivots. On entry x is zero there, and holds the solution in its later entries.
    /// </summary>
    [MethodImpl(Hot)]
    public static void SolveBackward(MatrixView u, int pivots, int size, MatrixView z, MatrixView x)
    {
        for (int k = pivots - Step; k >= 0; k -= Step)
        {
            MatrixView t = u.From(k, k), rows = u.From(k, 0);
            Lanes s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint j = size - Width; j >= RoundDown(k + Step); j -= Width)
            {
                Lanes known = x.Group(0, j);
                s0 = MulAdd(known, rows.Group(0, j), s0);
                s1 = MulAdd(known, rows.Group(1, j), s1);
                s2 = MulAdd(known, rows.Group(2, j), s2);
                s3 = MulAdd(known, rows.Group(3, j), s3);
            }

            double x3 = (z[0, k + 3] - Vector512.Sum(s3)) * t[3, 3];
            double x2 = (z[0, k + 2] - Vector512.Sum(s2) - (x3 * t[2, 3])) * t[2, 2];
            double x1 = (z[0, k + 1] - Vector512.Sum(s1) - (x3 * t[1, 3]) - (x2 * t[1, 2])) * t[1, 1];
            double x0 = (z[0, k] - Vector512.Sum(s0) - (x3 * t[0, 3]) - (x2 * t[0, 2]) - (x1 * t[0, 1])) * t[0, 0];
            (x[0, k], x[0, k + 1], x[0, k + 2], x[0, k + 3]) = (x0, x1, x2, x3);
        }
    }

    /// <summary>Eliminates as LDLᵀ, so that the square roots do not wait for each other.</summary>
    [MethodImpl(Inline)]
    private static bool FactorDiagonal(MatrixView a, ReadOnlySpan<double> floors, out Triangle t)
    {
        bool definite = true;
        double a01 = a[0, 1], a02 = a[0, 2], a03 = a[0, 3];
        double r0 = 1 / Raise(a[0, 0], floors[0], ref definite);
        double a12 = a[1, 2] - (a01 * a02 * r0), a13 = a[1, 3] - (a01 * a03 * r0);
        double r1 = 1 / Raise(a[1, 1] - (a01 * a01 * r0), floors[1], ref definite);
        double a23 = a[2, 3] - (a02 * a03 * r0) - (a12 * a13 * r1);
        double r2 = 1 / Raise(a[2, 2] - (a02 * a02 * r0) - (a12 * a12 * r1), floors[2], ref definite);
        double r3 = 1 / Raise(
            a[3, 3] - (a03 * a03 * r0) - (a13 * a13 * r1) - (a23 * a23 * r2), floors[3], ref definite);
        (t.D0, t.D1, t.D2, t.D3) = (Math.Sqrt(r0), Math.Sqrt(r1), Math.Sqrt(r2), Math.Sqrt(r3));
        (t.U01, t.U02, t.U03, t.U12, t.U13, t.U23) =
            (a01 * t.D0, a02 * t.D0, a03 * t.D0, a12 * t.D1, a13 * t.D1, a23 * t.D2);
        return definite;
    }

    [MethodImpl(Inline)]
    private static double Raise(double pivot, double floor, ref bool definite)
    {
        if (pivot >= floor)
        {
            return pivot;
        }

        definite = false;
        return floor + Math.Abs(pivot);
    }

    /// <summary>A 4 × 4 block on U's diagonal.</summary>
    private struct Triangle
    {
        public double D0, D1, D2, D3, U01, U02, U03, U12, U13, U23;

        [MethodImpl(Inline)]
        public Triangle(MatrixView u)
        {
            (D0, D1, D2, D3) = (u[0, 0], u[1, 1], u[2, 2], u[3, 3]);
            (U01, U02, U03, U12, U13, U23) = (u[0, 1], u[0, 2], u[0, 3], u[1, 2], u[1, 3], u[2, 3]);
        }

        [MethodImpl(Inline)]
        public readonly void Store(MatrixView u)
        {
            (u[0, 0], u[1, 1], u[2, 2], u[3, 3]) = (D0, D1, D2, D3);
            (u[0, 1], u[0, 2], u[0, 3], u[1, 2], u[1, 3], u[2, 3]) = (U01, U02, U03, U12, U13, U23);
        }

        /// <summary>Multiplies four rows by the inverse of the block's transpose.</summary>
        [MethodImpl(Inline)]
        public readonly void SolveRows(MatrixView rows, int columns)
        {
            Lanes f01 = All(-U01), f02 = All(-U02), f03 = All(-U03), f12 = All(-U12), f13 = All(-U13), f23 = All(-U23);
            for (nint j = 0; j < columns; j += Width)
            {
                Lanes r0 = rows.Group(0, j) * D0;
                Lanes r1 = MulAdd(f01, r0, rows.Group(1, j)) * D1;
                Lanes r2 = MulAdd(f12, r1, MulAdd(f02, r0, rows.Group(2, j))) * D2;
                rows.Group(3, j) = MulAdd(f23, r2, MulAdd(f13, r1, MulAdd(f03, r0, rows.Group(3, j)))) * D3;
                rows.Group(0, j) = r0;
                rows.Group(1, j) = r1;
                rows.Group(2, j) = r2;
            }
        }
    }
}
