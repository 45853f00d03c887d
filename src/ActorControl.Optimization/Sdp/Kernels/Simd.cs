global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>
/// Every kernel works on eight lanes. The runtime maps them to one AVX-512 register, two of AVX2 or four of NEON, so
/// sums are taken in the same order on every processor and at every address.
/// </summary>
internal static class Simd
{
    public const int Width = 8;

    /// <summary>
    /// Compiles a kernel fully at its first call: a whole run is over before tiered compilation would.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int RoundUp(int count, int multiple = Width) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(Inline)]
    public static int RoundDown(int count) => count & -Width;

    /// <summary>
    /// A row length of an odd number of cache lines, so that a column spreads over all the cache's sets.
    /// </summary>
    public static int Stride(int columns) => columns < 64 ? RoundUp(columns) : RoundUp(columns) | Width;

    [MethodImpl(Inline)]
    public static Lanes All(double value) => Vector512.Create(value);

    /// <summary>a·b + c.</summary>
    [MethodImpl(Inline)]
    public static Lanes MulAdd(Lanes a, Lanes b, Lanes c) =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector512.FusedMultiplyAdd(a, b, c) : (a * b) + c;

    [MethodImpl(Inline)]
    public static double Smallest(Lanes values)
    {
        Vector256<double> four = Vector256.Min(values.GetLower(), values.GetUpper());
        Vector128<double> two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Math.Min(two[0], two[1]);
    }
}
