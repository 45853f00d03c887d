using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Kernels;

/// <summary>Eigenvalue bounds for eight symmetric matrices at once.</summary>
internal static class Tridiagonal
{
    private const double Accuracy = 1e-3;
    private const int MaxSteps = 30;
    private const double Tiny = 1e-300;

    /// <summary>
    /// Householder's reduction of the lower triangle, which it destroys. squares[i] is the square of the entry that
    /// joins rows i − 1 and i.
    /// </summary>
    [MethodImpl(Hot)]
    public static void Reduce(BatchView a, Span<Lanes> diagonal, Span<Lanes> squares)
    {
        for (int k = diagonal.Length - 1; k > 1; k--)
        {
            Lanes square = Lanes.Zero;
            for (nint j = 0; j < k; j++)
            {
                square = MulAdd(a[k, j], a[k, j], square);
            }

            Lanes last = a[k, k - 1], norm = Vector512.CopySign(Vector512.Sqrt(square), last);
            a[k, k - 1] = last + norm;
            diagonal[k] = a[k, k];
            squares[k] = square;
            Reflect(a, k, Lanes.One / MulAdd(last, norm, square + All(Tiny)), diagonal);
        }

        diagonal[0] = a[0, 0];
        squares[0] = Lanes.Zero;
        if (diagonal.Length > 1)
        {
            diagonal[1] = a[1, 1];
            squares[1] = a[1, 0] * a[1, 0];
        }
    }

    /// <summary>
    /// The smaller of a negative ceiling and the least eigenvalue of any lane, from below. Laguerre's iteration on the
    /// characteristic polynomial rises to the least root and never passes it.
    /// </summary>
    [MethodImpl(Hot)]
    public static double SmallestEigenvalue(ReadOnlySpan<Lanes> diagonal, ReadOnlySpan<Lanes> squares, double ceiling)
    {
        double bound = GershgorinBound(diagonal, squares) * (1 + Accuracy);
        for (int step = 0; step < MaxSteps && bound < ceiling; step++)
        {
            double rise = Smallest(LaguerreStep(diagonal, squares, -1 / bound)) * -bound;
            if (!(rise > 0))
            {
                break;
            }

            bound += rise * (1 - (Accuracy * Accuracy));
            if (rise < Accuracy * -bound)
            {
                break;
            }
        }

        return Math.Min(bound, ceiling);
    }

    /// <summary>A ← HAH on the first k rows, where H = I − scale·vvᵀ and v is row k.</summary>
    [MethodImpl(Inline)]
    private static void Reflect(BatchView a, int k, Lanes scale, Span<Lanes> p)
    {
        for (int i = 0; i < k; i++)
        {
            Lanes v = a[k, i], sum = a[i, i] * v;
            for (int j = 0; j < i; j++)
            {
                sum = MulAdd(a[i, j], a[k, j], sum);
                p[j] = MulAdd(a[i, j], v, p[j]);
            }

            p[i] = sum;
        }

        Lanes product = Lanes.Zero;
        for (int i = 0; i < k; i++)
        {
            product = MulAdd(p[i], a[k, i], product);
        }

        product = product * scale * 0.5;
        for (int i = 0; i < k; i++)
        {
            Lanes v = a[k, i], q = ((product * v) - p[i]) * scale;
            p[i] = q;
            for (int j = 0; j <= i; j++)
            {
                a[i, j] = MulAdd(v, p[j], MulAdd(q, a[k, j], a[i, j]));
            }
        }
    }

    [MethodImpl(Inline)]
    private static double GershgorinBound(ReadOnlySpan<Lanes> diagonal, ReadOnlySpan<Lanes> squares)
    {
        Lanes bound = Lanes.Zero, below = Lanes.Zero;
        for (int i = diagonal.Length - 1; i >= 0; i--)
        {
            Lanes above = Vector512.Sqrt(squares[i]);
            bound = Vector512.Min(bound, diagonal[i] - above - below);
            below = above;
        }

        return Smallest(bound);
    }

    /// <summary>The step from t = 0 for p(t) = det(I + scale·T − tI). The scale keeps p far from overflow.</summary>
    [MethodImpl(Inline)]
    private static Lanes LaguerreStep(ReadOnlySpan<Lanes> diagonal, ReadOnlySpan<Lanes> squares, double scale)
    {
        // p, −p′ and p″/2 of the leading minors, by the three-term recurrence.
        Lanes value = Lanes.One, slope = default, bend = default;
        Lanes oldValue = default, oldSlope = default, oldBend = default;
        for (int i = 0; i < diagonal.Length; i++)
        {
            Lanes d = MulAdd(diagonal[i], All(scale), Lanes.One), e = squares[i] * -(scale * scale);
            Lanes newBend = MulAdd(d, bend, MulAdd(e, oldBend, slope));
            Lanes newSlope = MulAdd(d, slope, MulAdd(e, oldSlope, value));
            Lanes newValue = MulAdd(d, value, e * oldValue);
            oldValue = value;
            oldSlope = slope;
            oldBend = bend;
            value = newValue;
            slope = newSlope;
            bend = newBend;
        }

        double n = diagonal.Length;
        Lanes spread = ((slope * slope * (n - 1)) - (value * bend * (2 * n))) * (n - 1);
        return value * n / (slope + Vector512.Sqrt(Vector512.Abs(spread)));
    }
}
