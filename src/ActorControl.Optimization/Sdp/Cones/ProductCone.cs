using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Cones;

/// <summary>
/// All blocks of a problem, laid out in one vector with both triangles, so that a dot product is the trace inner
/// product. A non-negative scalar is a block of size one.
/// </summary>
internal sealed class ProductCone : Cone
{
    private readonly Cone[] _parts;

    public ProductCone(int[] sizes)
    {
        Places = new BlockPlace[sizes.Length];
        int[] largestFirst = [.. Enumerable.Range(0, sizes.Length).Where(block => sizes[block] > 0)];
        Array.Sort(largestFirst, (a, b) => sizes[a] != sizes[b] ? sizes[b] - sizes[a] : a - b);
        int largest = largestFirst.Length > 0 ? sizes[largestFirst[0]] : 0;
        var scratch = new DenseVector(
            Math.Max(
                DenseBlock.ScratchLength(largest), BlockBatch.ScratchLength(Math.Min(largest, BlockBatch.MaxSize))));
        List<Cone> parts = [];
        for (int next = 0; next < largestFirst.Length;)
        {
            if (sizes[largestFirst[next]] > BlockBatch.MaxSize)
            {
                var block = new DenseBlock(Length, sizes[largestFirst[next]], scratch);
                Places[largestFirst[next++]] = block.Place;
                Length += block.Length;
                parts.Add(block);
                continue;
            }

            int[] members = largestFirst[next..Math.Min(next + Width, largestFirst.Length)];
            var batch = new BlockBatch(Length, Array.ConvertAll(members, block => sizes[block]), scratch);
            for (int lane = 0; lane < members.Length; lane++)
            {
                Places[largestFirst[next++]] = batch.Place(lane);
            }

            Length += batch.Length;
            parts.Add(batch);
        }

        // Small parts come first: their cheap eigenvalues lower the ceiling for the large ones.
        parts.Reverse();
        _parts = [.. parts];
        Order = sizes.Sum();
    }

    public BlockPlace[] Places { get; }

    public int Length { get; }

    /// <summary>The sum of the blocks' sizes: on the central path, ⟨X, Z⟩ = Order·μ.</summary>
    public int Order { get; }

    [MethodImpl(Hot)]
    public override bool TryInverseFactor(DenseVector point, DenseVector factor)
    {
        foreach (Cone part in _parts)
        {
            if (!part.TryInverseFactor(point, factor))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    public override void Invert(DenseVector factor, DenseVector inverse)
    {
        foreach (Cone part in _parts)
        {
            part.Invert(factor, inverse);
        }
    }

    [MethodImpl(Hot)]
    public override void AddProduct(DenseVector result, double scale, DenseVector a, DenseVector b, DenseVector c)
    {
        foreach (Cone part in _parts)
        {
            part.AddProduct(result, scale, a, b, c);
        }
    }

    [MethodImpl(Hot)]
    public override double SmallestEigenvalue(DenseVector factor, DenseVector direction, double ceiling)
    {
        foreach (Cone part in _parts)
        {
            ceiling = part.SmallestEigenvalue(factor, direction, ceiling);
        }

        return ceiling;
    }
}
