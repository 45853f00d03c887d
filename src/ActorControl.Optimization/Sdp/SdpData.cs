using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using static ActorControl.Optimization.Sdp.Kernels.Simd;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// A problem's numbers, with each constraint scaled to unit norm, as the operators A on the cone and F on the free
/// scalars. A "system vector" has one entry for each constraint and then one for each free scalar: (y, x), or (b, c).
/// </summary>
internal sealed class SdpData
{
    private readonly SdpStructure _structure;
    private readonly Link[] _cone, _free, _coneCosts, _freeCosts;
    private readonly double[] _squares;

    public SdpData(SdpStructure structure)
    {
        _structure = structure;
        List<Link> cone = [], free = [], coneCosts = [], freeCosts = [];
        BlockPlace[] places = structure.Cone.Places;
        for (int variable = 0; variable < structure.Coefficients.Length; variable++)
        {
            bool isFree = variable >= places.Length;
            var unknown = structure.ConstraintCount + variable - places.Length;
            BlockPlace place = isFree ? new(1, unknown, 0, 0) : places[variable];
            foreach (Coefficient c in structure.Coefficients[variable])
            {
                List<Link> links = c.Constraint == SdpTerm.Objective
                    ? (isFree ? freeCosts : coneCosts)
                    : (isFree ? free : cone);
                links.Add(new Link(c.Constraint, place.At(c.Row, c.Column), place.At(c.Column, c.Row), c.Slot));
            }
        }

        (_cone, _free, _coneCosts, _freeCosts) = ([.. cone], [.. free], [.. coneCosts], [.. freeCosts]);
        Weights = new double[cone.Count + free.Count + coneCosts.Count + freeCosts.Count];
        (C, B, FreeCosts) = (NewConeVector(), NewSystemVector(), NewSystemVector());
        RowScales = new double[structure.ConstraintCount];
        _squares = new double[structure.ConstraintCount + structure.FreeCount];
    }

    public ProductCone Cone => _structure.Cone;

    public int ConstraintCount => _structure.ConstraintCount;

    /// <summary>The weight of each <see cref="Coefficient"/>.</summary>
    public double[] Weights { get; }

    public double[] RowScales { get; }

    public DenseVector C { get; }

    /// <summary>The system vector (b, 0).</summary>
    public DenseVector B { get; }

    /// <summary>The system vector (0, c).</summary>
    public DenseVector FreeCosts { get; }

    public double RightHandSideNorm { get; private set; }

    public double CostNorm { get; private set; }

    /// <summary>The verdict, if an empty constraint or a free scalar in no constraint gives it away.</summary>
    public SdpStatus? EvidentStatus { get; private set; }

    public DenseVector NewConeVector() => new(Cone.Length);

    public DenseVector NewSystemVector() => new(ConstraintCount + _structure.FreeCount + 1);

    [MethodImpl(Hot)]
    public void Load(SdpProblem problem, double tolerance)
    {
        Array.Clear(Weights);
        ReadOnlySpan<SdpTerm> terms = problem.Terms;
        ReadOnlySpan<double> values = problem.Values;
        int[] slots = _structure.TermSlots;
        for (int i = 0; i < slots.Length; i++)
        {
            Weights[slots[i]] += terms[i].Row == terms[i].Column ? values[i] / 2 : values[i];
        }

        ScaleRows(problem.RightHandSides);
        LoadCosts(_coneCosts, C);
        LoadCosts(_freeCosts, FreeCosts);
        RightHandSideNorm = B.Norm();
        CostNorm = Math.Sqrt(C.Dot(C) + FreeCosts.Dot(FreeCosts));
        EvidentStatus = FindEvidentStatus(tolerance);
    }

    /// <summary>result −= (A(X) + Fx, Fᵀy), where the system vector is (y, x).</summary>
    [MethodImpl(Hot)]
    public void SubtractImage(DenseVector result, DenseVector matrix, DenseVector system)
    {
        MatrixView rows = result.Matrix(0, 0), x = matrix.Matrix(0, 0), unknowns = system.Matrix(0, 0);
        foreach (ref readonly Link link in _cone.AsSpan())
        {
            rows[0, link.Constraint] -= link.Trace * x[0, link.Position];
        }

        foreach (ref readonly Link link in _free.AsSpan())
        {
            rows[0, link.Constraint] -= link.Value * unknowns[0, link.Position];
            rows[0, link.Position] -= link.Value * unknowns[0, link.Constraint];
        }
    }

    /// <summary>result −= Σ y_k A_k.</summary>
    [MethodImpl(Hot)]
    public void SubtractAdjoint(DenseVector result, DenseVector system)
    {
        MatrixView z = result.Matrix(0, 0), y = system.Matrix(0, 0);
        foreach (ref readonly Link link in _cone.AsSpan())
        {
            z[0, link.Mirror] = z[0, link.Position] -= link.Value * y[0, link.Constraint];
        }
    }

    [MethodImpl(Hot)]
    private void ScaleRows(ReadOnlySpan<double> rightHandSides)
    {
        Array.Clear(_squares);
        foreach (ref Link link in _cone.AsSpan())
        {
            link.Set(Weights[link.Slot]);
            _squares[link.Constraint] += link.Value * link.Trace;
        }

        foreach (ref Link link in _free.AsSpan())
        {
            link.Set(Weights[link.Slot]);
            _squares[link.Constraint] += link.Value * link.Value;
            _squares[link.Position] += link.Value * link.Value;
        }

        Span<double> b = B.Values;
        for (int k = 0; k < RowScales.Length; k++)
        {
            RowScales[k] = _squares[k] > 0 ? 1 / Math.Sqrt(_squares[k]) : 1;
            b[k] = rightHandSides[k] * RowScales[k];
        }

        foreach (Link[] links in (ReadOnlySpan<Link[]>)[_cone, _free])
        {
            foreach (ref Link link in links.AsSpan())
            {
                link.Set(Weights[link.Slot] *= RowScales[link.Constraint]);
            }
        }
    }

    private void LoadCosts(Link[] links, DenseVector costs)
    {
        costs.Clear();
        foreach (Link link in links)
        {
            costs.Values[link.Position] += Weights[link.Slot];
            costs.Values[link.Mirror] += Weights[link.Slot];
        }
    }

    [MethodImpl(Hot)]
    private SdpStatus? FindEvidentStatus(double tolerance)
    {
        for (int k = 0; k < _squares.Length; k++)
        {
            ref double value = ref (k < ConstraintCount ? B : FreeCosts).Values[k];
            if (_squares[k] == 0)
            {
                if (Math.Abs(value) > tolerance)
                {
                    return k < ConstraintCount ? SdpStatus.PrimalInfeasible : SdpStatus.DualInfeasible;
                }

                value = 0;
            }
        }

        return null;
    }

    /// <summary>
    /// A coefficient with the positions of its entry and of the transposed one; a free scalar's are in a system vector.
    /// </summary>
    private record struct Link(int Constraint, int Position, int Mirror, int Slot)
    {
        /// <summary>The entry of A_k.</summary>
        public double Value { get; private set; }

        /// <summary>The factor of X's entry in ⟨A_k, X⟩, which counts the transposed entry too.</summary>
        public double Trace { get; private set; }

        [MethodImpl(Inline)]
        public void Set(double weight) => (Value, Trace) = (Position == Mirror ? 2 * weight : weight, 2 * weight);
    }
}
