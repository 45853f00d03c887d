using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

internal static class Transposition
{
    private const byte EvenPairs = 0b10_00_10_00, OddPairs = 0b11_01_11_01;

    /// <summary>Turns eight rows into lanes: column j becomes the first entry of the target's row j.</summary>
    [MethodImpl(Hot)]
    public static void ToLanes(MatrixView rows, int columns, BatchView target)
    {
        for (int j = 0; j < columns; j += Width)
        {
            MatrixView r = rows.From(0, j);
            if (Avx512F.IsSupported)
            {
                Lanes r0 = r.Group(0, 0), r1 = r.Group(1, 0), r2 = r.Group(2, 0), r3 = r.Group(3, 0);
                Lanes r4 = r.Group(4, 0), r5 = r.Group(5, 0), r6 = r.Group(6, 0), r7 = r.Group(7, 0);
                SpreadPairs(target.From(j, 0),
                    Avx512F.UnpackLow(r0, r1),
                    Avx512F.UnpackLow(r2, r3),
                    Avx512F.UnpackLow(r4, r5),
                    Avx512F.UnpackLow(r6, r7));
                SpreadPairs(target.From(j + 1, 0),
                    Avx512F.UnpackHigh(r0, r1),
                    Avx512F.UnpackHigh(r2, r3),
                    Avx512F.UnpackHigh(r4, r5),
                    Avx512F.UnpackHigh(r6, r7));
                continue;
            }

            for (int i = 0; i < Width; i++)
            {
                target[j + i, 0] = Vector512.Create(
                    Vector256.Create(r[0, i], r[1, i], r[2, i], r[3, i]),
                    Vector256.Create(r[4, i], r[5, i], r[6, i], r[7, i]));
            }
        }
    }

    /// <summary>Transposes a 4 × 4 matrix of pairs into every other row of the target.</summary>
    [MethodImpl(Inline)]
    private static void SpreadPairs(BatchView target, Lanes a, Lanes b, Lanes c, Lanes d)
    {
        Lanes evenTop = Avx512F.Shuffle4x128(a, b, EvenPairs), evenBottom = Avx512F.Shuffle4x128(c, d, EvenPairs);
        Lanes oddTop = Avx512F.Shuffle4x128(a, b, OddPairs), oddBottom = Avx512F.Shuffle4x128(c, d, OddPairs);
        target[0, 0] = Avx512F.Shuffle4x128(evenTop, evenBottom, EvenPairs);
        target[2, 0] = Avx512F.Shuffle4x128(oddTop, oddBottom, EvenPairs);
        target[4, 0] = Avx512F.Shuffle4x128(evenTop, evenBottom, OddPairs);
        target[6, 0] = Avx512F.Shuffle4x128(oddTop, oddBottom, OddPairs);
    }
}
