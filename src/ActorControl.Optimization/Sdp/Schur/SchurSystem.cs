using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp.Schur;

/// <summary>
/// The augmented system M·dy + F·dx = r, Fᵀ·dy = s. Adding F·W times the second equation to the first keeps the solution, and
/// makes the leading block definite even where a constraint has free scalars only (Golub and Greif, 2003).
/// </summary>
internal sealed class SchurSystem
{
    private readonly FrontalMatrix _matrix;
    private readonly BlockAssembler[] _blocks;
    private readonly FreeColumn[] _freeColumns;
    private readonly DenseVector _scratch;
    private readonly double[] _weights;

    public SchurSystem(SdpStructure structure, double[] weights)
    {
        int blocks = structure.Cone.Places.Length, constraints = structure.ConstraintCount;
        Coefficient[][][] matrices = Array.ConvertAll(structure.Coefficients, SplitByConstraint);
        int[][] cliques = Array.ConvertAll(matrices, variable => Array.ConvertAll(variable, matrix => matrix[0].Constraint));
        for (int free = 0; free < structure.FreeCount; free++)
        {
            cliques[blocks + free] = [.. cliques[blocks + free], constraints + free];
        }

        _weights = weights;
        _matrix = new FrontalMatrix(constraints + structure.FreeCount, constraints, cliques);
        _blocks = [.. Enumerable.Range(0, blocks).Where(block => cliques[block].Length > 0)
            .Select(block => new BlockAssembler(structure.Cone.Places[block], _matrix.Place(cliques[block]), matrices[block]))];
        _freeColumns = [.. Enumerable.Range(blocks, structure.FreeCount).Select(free => new FreeColumn(
            cliques[free][^1], Array.ConvertAll(matrices[free], matrix => matrix[0]), _matrix.Place(cliques[free])))];
        _scratch = new DenseVector(_blocks.Length > 0 ? _blocks.Max(block => block.ScratchLength) : 0);
    }

    public int Footprint => _matrix.Entries.Length + _scratch.Length;

    /// <summary>Takes up new weights.</summary>
    [MethodImpl(Hot)]
    public void Load()
    {
        foreach (BlockAssembler block in _blocks)
        {
            block.Load(_weights);
        }
    }

    [MethodImpl(Hot)]
    public void Factor(DenseVector x, DenseVector zInverse)
    {
        _matrix.Entries.Clear();
        foreach (BlockAssembler block in _blocks)
        {
            block.AddTo(_matrix.Entries, x, zInverse, _scratch);
        }

        if (_freeColumns.Length > 0)
        {
            ReadOnlySpan<double> diagonal = _matrix.SumDiagonal();
            foreach (FreeColumn column in _freeColumns)
            {
                column.AddTo(_matrix.Entries.Values, diagonal, _weights);
            }
        }

        _matrix.Factor();
    }

    /// <summary>Turns the system vector (r, s) into (dy, dx).</summary>
    [MethodImpl(Hot)]
    public void Solve(DenseVector system)
    {
        foreach (FreeColumn column in _freeColumns)
        {
            column.Augment(system.Values, _weights);
        }

        _matrix.Solve(system.Values);
    }

    private static Coefficient[][] SplitByConstraint(Coefficient[] coefficients)
    {
        List<Coefficient[]> matrices = [];
        for (int start = 0, end = 1; start < coefficients.Length; end++)
        {
            if (end == coefficients.Length || coefficients[end].Constraint != coefficients[start].Constraint)
            {
                if (coefficients[start].Constraint != SdpTerm.Objective)
                {
                    matrices.Add(coefficients[start..end]);
                }

                start = end;
            }
        }

        return [.. matrices];
    }

    /// <summary>One column f of F. Its clique is its constraints and then its own unknown.</summary>
    private sealed class FreeColumn(int unknown, Coefficient[] entries, CliquePlace place)
    {
        private double _penalty;

        /// <summary>Adds f and W·ffᵀ, with the largest W that drowns no diagonal entry of M.</summary>
        [MethodImpl(Hot)]
        public void AddTo(Span<double> fronts, ReadOnlySpan<double> diagonal, double[] weights)
        {
            double share = 0;
            foreach (Coefficient entry in entries)
            {
                double f = 2 * weights[entry.Slot], m = diagonal[entry.Constraint];
                share = m > 0 ? Math.Max(share, f * f / m) : share;
            }

            _penalty = share > 0 ? 1 / share : 1;
            for (int i = 0; i < entries.Length; i++)
            {
                double f = 2 * weights[entries[i].Slot];
                fronts[place.At(i, entries.Length)] += f;
                for (int j = i; j < entries.Length; j++)
                {
                    fronts[place.At(i, j)] += _penalty * f * 2 * weights[entries[j].Slot];
                }
            }
        }

        [MethodImpl(Inline)]
        public void Augment(Span<double> system, double[] weights)
        {
            foreach (Coefficient entry in entries)
            {
                system[entry.Constraint] += _penalty * system[unknown] * 2 * weights[entry.Slot];
            }
        }
    }
}
