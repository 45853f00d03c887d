using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>2 × 4 entries of a block, which are worked out together in registers.</summary>
/// <param name="Row">The first row.</param>
/// <param name="Column">The first column.</param>
/// <param name="FirstUser">The first constraint with an entry in it.</param>
internal readonly record struct Tile(int Row, int Column, int FirstUser)
{
    public const int Area = Height * Breadth;

    private const int Height = 2, Breadth = 4;

    /// <summary>Finds the tiles that hold the constraints' entries, and tells each entry its number in them.</summary>
    public static Tile[] Cover(ReadOnlySpan<ConstraintMatrix> constraints, int size)
    {
        int Key(ConstraintMatrix.Entry entry) => (entry.Column / Breadth * size) + (entry.Row / Height);
        Dictionary<int, int> firstUsers = [];
        for (int i = 0; i < constraints.Length; i++)
        {
            foreach (ConstraintMatrix.Entry entry in constraints[i].Entries)
            {
                firstUsers.TryAdd(Key(entry), i);
            }
        }

        int[] keys = [.. firstUsers.Keys];
        Array.Sort(keys);
        foreach (ConstraintMatrix constraint in constraints)
        {
            foreach (ref ConstraintMatrix.Entry entry in constraint.Entries)
            {
                var tile = Array.BinarySearch(keys, Key(entry));
                entry.Number = (tile * Area) + (entry.Row % Height * Breadth) + (entry.Column % Breadth);
            }
        }

        return Array.ConvertAll(keys, key => new Tile(key % size * Height, key / size * Breadth, firstUsers[key]));
    }

    /// <summary>G_rc + G_cr in the tiles that the first constraints use, where G is a sum of outer products.</summary>
    [MethodImpl(Hot)]
    public static void Form(ReadOnlySpan<Tile> tiles, int users, BatchView factors, int depth, BatchView entries)
    {
        for (int t = 0; t < tiles.Length; t++)
        {
            if (tiles[t].FirstUser >= users)
            {
                continue;
            }

            BatchView rows = factors.From(tiles[t].Row, 0), columns = factors.From(tiles[t].Column, 0);
            Lanes s0 = default, s1 = default, s2 = default, s3 = default;
            Lanes s4 = default, s5 = default, s6 = default, s7 = default;
            for (nint k = 0; k < 2 * depth; k++)
            {
                // k ^ 1 pairs each left vector with its right one, and each right vector with its left one.
                Lanes top = rows[0, k ^ 1], bottom = rows[1, k ^ 1];
                Accumulate(columns[0, k], top, bottom, ref s0, ref s4);
                Accumulate(columns[1, k], top, bottom, ref s1, ref s5);
                Accumulate(columns[2, k], top, bottom, ref s2, ref s6);
                Accumulate(columns[3, k], top, bottom, ref s3, ref s7);
            }

            BatchView sums = entries.From(0, t * Area);
            (sums[0, 0], sums[0, 1], sums[0, 2], sums[0, 3]) = (s0, s1, s2, s3);
            (sums[0, 4], sums[0, 5], sums[0, 6], sums[0, 7]) = (s4, s5, s6, s7);
        }
    }

    [MethodImpl(Inline)]
    private static void Accumulate(Lanes column, Lanes top, Lanes bottom, ref Lanes upper, ref Lanes lower)
    {
        upper = MulAdd(column, top, upper);
        lower = MulAdd(column, bottom, lower);
    }
}
