using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>The dense product C += scale·AᵀB, in tiles that stay in registers.</summary>
internal static class MatrixProduct
{
    public const int TileRows = 4;

    /// <summary>Rows of B taken at once, so that a strip of them stays in the first-level cache.</summary>
    private const int Depth = 128;

    private interface ITileWidth
    {
        static abstract int Groups { get; }
    }

    /// <summary>
    /// A has depth × rows entries and B depth × columns; rows is a multiple of four, and columns of eight. With
    /// <paramref name="upperOnly"/>, tiles below the diagonal are skipped.
    /// </summary>
    [MethodImpl(Hot)]
    public static void Add(
        MatrixView c, double scale, MatrixView a, MatrixView b, int rows, int columns, int depth, bool upperOnly)
    {
        for (int k = 0; k < depth; k += Depth)
        {
            int count = Math.Min(Depth, depth - k);
            for (int column = 0, groups; column < columns; column += groups * Width)
            {
                // Only AVX-512 has the registers for more than four rows of one group.
                int left = (columns - column) / Width;
                groups = !Avx512F.IsSupported ? 1 : left == 4 ? 2 : Math.Min(left, 3);
                int height = upperOnly ? Math.Min(rows, column + (groups * Width)) : rows;
                MatrixView target = c.From(0, column), first = a.From(k, 0), second = b.From(k, column);
                switch (groups)
                {
                    case 1: AddStrip<Narrow>(target, scale, first, second, height, count); break;
                    case 2: AddStrip<Medium>(target, scale, first, second, height, count); break;
                    default: AddStrip<Wide>(target, scale, first, second, height, count); break;
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private static void AddStrip<T>(
        in MatrixView c, double scale, in MatrixView a, in MatrixView b, int rows, int depth)
        where T : struct, ITileWidth
    {
        for (int row = 0; row < rows; row += TileRows)
        {
            TileRow<T> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            MatrixView left = a.From(0, row), right = b;
            for (int k = depth; k > 0; k--, left = left.From(1, 0), right = right.From(1, 0))
            {
                Lanes b0 = right.Group(0, 0);
                Lanes b1 = T.Groups > 1 ? right.Group(0, Width) : default;
                Lanes b2 = T.Groups > 2 ? right.Group(0, 2 * Width) : default;
                sum0.Add(All(left[0, 0]), b0, b1, b2);
                sum1.Add(All(left[0, 1]), b0, b1, b2);
                sum2.Add(All(left[0, 2]), b0, b1, b2);
                sum3.Add(All(left[0, 3]), b0, b1, b2);
            }

            Lanes factor = All(scale);
            sum0.AddTo(c.From(row, 0), factor);
            sum1.AddTo(c.From(row + 1, 0), factor);
            sum2.AddTo(c.From(row + 2, 0), factor);
            sum3.AddTo(c.From(row + 3, 0), factor);
        }
    }

    private struct TileRow<T>
        where T : struct, ITileWidth
    {
        private Lanes _first, _second, _third;

        [MethodImpl(Inline)]
        public void Add(Lanes factor, Lanes first, Lanes second, Lanes third)
        {
            _first = MulAdd(factor, first, _first);
            if (T.Groups > 1)
            {
                _second = MulAdd(factor, second, _second);
            }

            if (T.Groups > 2)
            {
                _third = MulAdd(factor, third, _third);
            }
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(MatrixView row, Lanes scale)
        {
            row.Group(0, 0) = MulAdd(scale, _first, row.Group(0, 0));
            if (T.Groups > 1)
            {
                row.Group(0, Width) = MulAdd(scale, _second, row.Group(0, Width));
            }

            if (T.Groups > 2)
            {
                row.Group(0, 2 * Width) = MulAdd(scale, _third, row.Group(0, 2 * Width));
            }
        }
    }

    private readonly struct Narrow : ITileWidth
    {
        public static int Groups => 1;
    }

    private readonly struct Medium : ITileWidth
    {
        public static int Groups => 2;
    }

    private readonly struct Wide : ITileWidth
    {
        public static int Groups => 3;
    }
}
