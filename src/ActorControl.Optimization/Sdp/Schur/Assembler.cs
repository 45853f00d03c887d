using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>Adds the share of some blocks to the Schur complement M_ij = ⟨A_i, X·A_j·Z⁻¹⟩.</summary>
internal abstract class Assembler
{
    public abstract int ScratchLength { get; }

    /// <summary>Takes up the weights of a new problem.</summary>
    public abstract void Load(double[] weights);

    public abstract void AddTo(DenseVector fronts, DenseVector x, DenseVector zInverse, DenseVector scratch);
}

/// <summary>A block with the constraints that touch it.</summary>
/// <param name="Place">Where the block stands in X.</param>
/// <param name="Clique">Where its constraints stand in M.</param>
/// <param name="Matrices">The block's coefficients for each member of the clique.</param>
internal sealed record BlockPattern(BlockPlace Place, CliquePlace Clique, Coefficient[][] Matrices)
{
    public int CoefficientCount { get; } = Matrices.Sum(matrix => matrix.Length);
}
