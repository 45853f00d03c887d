using System.Runtime.CompilerServices;
using ActorControl.Optimization.Sdp.Cones;
using ActorControl.Optimization.Sdp.Kernels;
using ActorControl.Optimization.Sdp.Schur;
using static ActorControl.Optimization.Sdp.Kernels.Simd;
using static ActorControl.Optimization.Sdp.SdpSettings;

namespace ActorControl.Optimization.Sdp;

/// <summary>
/// The infeasible primal-dual predictor-corrector method (Toh, Todd and Tütüncü, 1999), with all the memory that
/// problems of one structure need. A solve reads nothing that an earlier one wrote.
/// </summary>
internal sealed class InteriorPointMethod
{
    private readonly SdpData _data;
    private readonly SchurSystem _schur;
    private readonly Iterate _point;
    private readonly NewtonDirection _direction;
    private readonly DenseVector _bestX, _bestSystem;
    private Progress _best;
    private int _iterations;

    public InteriorPointMethod(SdpStructure structure)
    {
        Structure = structure;
        _data = new SdpData(structure);
        _schur = new SchurSystem(structure, _data.Weights);
        _point = new Iterate(_data);
        _direction = new NewtonDirection(_data, _schur, _point);
        (_bestX, _bestSystem) = (_data.NewConeVector(), _data.NewSystemVector());
    }

    public SdpStructure Structure { get; }

    /// <summary>Roughly how many numbers this holds.</summary>
    public long Footprint => _schur.Footprint + (16L * Structure.Cone.Length) + (10L * Structure.TermSlots.Length);

    public SdpSolution Solve(SdpProblem problem, SdpOptions options, CancellationToken cancellation)
    {
        _data.Load(problem, options.Tolerance);
        _schur.Load();
        if (options.NearStart is { } near)
        {
            int limit = Math.Min(NearStartIterations, options.MaxIterations);
            SdpStatus quick = Run(problem, options, near, limit, cancellation);
            if (quick is SdpStatus.Optimal or SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible)
            {
                return Extract(quick, _bestX, _bestSystem, _best);
            }

            _schur.Load();
        }

        SdpStatus status = Run(problem, options, StartingPoint.Far, options.MaxIterations, cancellation);
        return Extract(status, _bestX, _bestSystem, _best);
    }

    [MethodImpl(Hot)]
    private SdpStatus Run(
        SdpProblem problem, SdpOptions options, StartingPoint start, int maxIterations, CancellationToken cancellation)
    {
        var rule = new StoppingRule(_data, options);
        bool alive = _point.TryStart(
            start.Primal * (1 + _data.RightHandSideNorm), start.Dual * (1 + _data.CostNorm));
        double leastError = double.PositiveInfinity;
        int idle = 0;
        for (_iterations = 0; ; _iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            Progress progress = _point.Measure();
            double error = rule.Error(progress);
            bool isOptimal = alive && error <= 1 && rule.IsCentred(_point, progress);
            SdpStatus? verdict = _data.EvidentStatus ?? (isOptimal ? SdpStatus.Optimal : rule.Infeasibility(progress));
            if (verdict is { } claim and not SdpStatus.Optimal && _data.EvidentStatus is null && !options.IsWellScaled)
            {
                verdict = RayCheck.Confirms(problem, Extract(claim, _point.X, _point.System, progress)) ? claim : null;
            }

            (_, _, double gap, double primalResidual, double dualResidual) = progress;
            SolverLog.Write(new(_iterations, gap, primalResidual, dualResidual, verdict));
            idle = error < ProgressShare * leastError || leastError > NearOptimalError ? 0 : idle + 1;
            if (verdict is not null || error < leastError || _iterations == 0)
            {
                (leastError, _best) = (error, progress);
                _bestX.CopyFrom(_point.X);
                _bestSystem.CopyFrom(_point.System);
            }

            if (verdict is { } status)
            {
                return status;
            }

            alive = alive && double.IsFinite(error) && idle < Patience;
            if (!alive || _iterations >= maxIterations)
            {
                return leastError <= NearOptimalError ? SdpStatus.NearOptimal
                    : alive ? SdpStatus.IterationLimit : SdpStatus.NumericalFailure;
            }

            alive = TryStep(progress, rule);
        }
    }

    [MethodImpl(Hot)]
    private bool TryStep(in Progress progress, in StoppingRule rule)
    {
        // Predictor: how far could the gap fall if centring were ignored?
        _direction.Predict(dualFeasible: progress.DualResidual <= NegligibleDualResidual * (1 + _data.CostNorm));
        (double primal, double dual) = _point.StepsToBoundary(_direction, limit: 1);
        double gap = progress.Complementarity;
        double predicted = gap + (primal * _direction.X.Dot(_point.Z)) + (dual * _direction.Z.Dot(_point.X))
            + (primal * dual * _direction.X.Dot(_direction.Z));

        // Corrector: the further the predictor got, the less centring is needed.
        double shorter = Math.Min(primal, dual), ratio = gap > 0 ? Math.Clamp(predicted / gap, 0, 1) : 0;
        double centring = shorter < LongStep ? ratio : ratio * ratio;
        double target = Math.Max(gap * centring, Math.Min(gap, rule.LeastGap(progress)));
        _direction.Correct(target / Math.Max(1, _data.Cone.Order), 1);
        _direction.Refine(DirectionError * Math.Max(rule.PrimalTolerance, ResidualLeft * progress.PrimalResidual));

        // Step most of the way to the boundary.
        double share = LeastStepShare + (ExtraStepShare * shorter);
        (primal, dual) = _point.StepsToBoundary(_direction, limit: 1 / share);
        return _point.TryAdvance(_direction, share * primal, share * dual);
    }

    [MethodImpl(Hot)]
    private SdpSolution Extract(SdpStatus status, DenseVector cone, DenseVector unknowns, in Progress progress)
    {
        BlockPlace[] places = Structure.Cone.Places;
        Span<double> x = cone.Values, system = unknowns.Values;
        int[] starts = new int[Structure.BlockSizes.Length + 1];
        for (int block = 0; block < starts.Length - 1; block++)
        {
            starts[block + 1] = starts[block] + (places[block].Size * places[block].Size);
        }

        double[] entries = new double[starts[^1]], duals = new double[Structure.ConstraintCount];
        for (int block = 0, next = 0; block < starts.Length - 1; block++)
        {
            BlockPlace place = places[block];
            for (int row = 0; row < place.Size; row++)
            {
                for (int column = 0; column < place.Size; column++)
                {
                    entries[next++] = x[place.At(row, column)];
                }
            }
        }

        double[] scalars = new double[Structure.ScalarVariables.Length];
        for (int scalar = 0; scalar < scalars.Length; scalar++)
        {
            int variable = Structure.ScalarVariables[scalar];
            scalars[scalar] = variable < places.Length
                ? x[places[variable].Offset]
                : system[duals.Length + variable - places.Length];
        }

        for (int k = 0; k < duals.Length; k++)
        {
            duals[k] = system[k] * _data.RowScales[k];
        }

        return new SdpSolution(scalars, entries, starts, duals)
        {
            Status = status,
            Iterations = _iterations,
            PrimalObjective = progress.PrimalObjective,
            DualObjective = progress.DualObjective,
        };
    }
}
