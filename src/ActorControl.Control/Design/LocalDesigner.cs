using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Enclosures;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Design;

/// <summary>
/// Finds one subsystem's laws of least bound, with their proof, raising degrees and block sizes as needed.
/// </summary>
internal sealed class LocalDesigner
{
    // The most monomials in the largest group of a fallback, which keeps a failure to seconds.
    private const int PairBudget = 3100;
    private const int WholeBudget = 1000;

    // Larger blocks that are not needed for a design, only for less effort, must not take much longer than a tenth of a
    // second.
    private const int StarBudget = 900, RefinementMonomials = 2000, RefinementEquations = 800;

    // A limit that is missed by more than this factor is out of reach of a richer certificate.
    private const double HopelessExcess = 2;

    // If residuals take this share of the subsystem's fastest rate, they are the likely cause of a failure.
    private const double TellingAllowance = 0.1;

    // A rate that the user reads to four digits needs no proof, and so no room to round one.
    private const double ReportedRateMargin = 1e-6;

    private readonly Neighbourhood _neighbourhood;
    private readonly DefinitenessProof _positive;
    private readonly Attempt _first;
    private readonly CancellationToken _cancellation;
    private readonly List<LocalSolution> _overLimit = [];

    private LocalDesigner(Neighbourhood neighbourhood, DefinitenessProof positive, CancellationToken cancellation) =>
        (_neighbourhood, _positive, _first, _cancellation) =
            (neighbourhood, positive, FirstAttempt(neighbourhood), cancellation);

    private LocalProblem Problem => _neighbourhood.Problem;

    private bool IsNegotiated => Problem.Method.Negotiates;

    private bool IsTrial => _neighbourhood.IsSteered;

    /// <summary>A pure function of the problem. When there is no design, the outcome carries the reason.</summary>
    public static LocalOutcome Design(LocalProblem problem, CancellationToken cancellation)
    {
        try
        {
            if (Positivity.Prove(problem.Own.Function, problem.Subsystem.States, cancellation) is not { } positive)
            {
                return Failure(problem, new DesignFailure.NotPositive());
            }

            return problem.Enclose(cancellation) switch
            {
                { Obstacles: [_, ..] } enclosure => Obstructed(problem, enclosure),
                { } enclosure when Neighbourhood.Of(problem, enclosure) is { } neighbourhood
                    && neighbourhood.AllowForResiduals(positive) =>
                    new LocalDesigner(neighbourhood, positive, cancellation).Search(),
                _ => Failure(problem, new DesignFailure.Unscalable()),
            };
        }
        catch (SosTooLargeException tooLarge)
        {
            return Failure(problem, new DesignFailure.TooLarge(tooLarge.Message));
        }
    }

    /// <summary>
    /// The semidefinite program of the first attempt, whose optimum is the effort in the neighbourhood's units.
    /// </summary>
    public static SdpProblem Export(LocalProblem problem) =>
        Neighbourhood.Of(problem) is { } neighbourhood
            ? new LocalProgram(neighbourhood, FirstAttempt(neighbourhood)).ToSdp()
            : new SdpProblem();

    private static Attempt FirstAttempt(Neighbourhood neighbourhood)
    {
        var (subsystem, _, _, options) = neighbourhood.Problem;
        var usable = subsystem.Inputs.Where(
            input => input.Limit is not { Sign: <= 0 } && double.IsFinite(neighbourhood.InputUnit(input)));
        var attempt = new Attempt([.. usable], options.ControlDegree);
        if (neighbourhood.HasChannels && LocalProgram.ShapeOf(neighbourhood, attempt).Degree == 2)
        {
            // With sectors alone the program is a small linear matrix inequality.
            return attempt with { Blocks = Blocks.Whole };
        }

        var star = attempt with { Blocks = Blocks.Star };
        var mayUseStar = !options.PairBlocks && !neighbourhood.IsSteered && neighbourhood.IsBilinear();
        return mayUseStar && IsAffordable(neighbourhood, star)
            ? star
            : attempt with { Lean = !IsAffordable(neighbourhood, attempt) && !neighbourhood.LinearlyCoupled().IsEmpty };
    }

    private static bool IsAffordable(Neighbourhood neighbourhood, Attempt attempt) =>
        Monomials(neighbourhood, attempt) <= attempt.Blocks switch
        {
            Blocks.Pairs => PairBudget,
            Blocks.Star => StarBudget,
            _ => WholeBudget,
        };

    /// <summary>About how many monomials the largest group's squares have.</summary>
    private static double Monomials(Neighbourhood neighbourhood, Attempt attempt)
    {
        var shape = LocalProgram.ShapeOf(neighbourhood, attempt);
        var groups = shape.Groups.IsEmpty ? [neighbourhood.Coordinates.Variables] : shape.Groups;
        var variables = groups.Max(group => group.RemoveRange(shape.LinearVariables).Length);
        return shape.Spokes.IsEmpty
            ? GramBases.CountMonomials(variables, shape.Degree)
            : GramBases.CountMonomials(variables - shape.Spokes.Length, shape.Degree - 2)
                * GramBases.CountMonomials(shape.Spokes.Length, 2);
    }

    private static LocalOutcome Failure(LocalProblem problem, DesignFailure reason)
    {
        var none = new SubsystemDesign(problem.Own.Function, problem.Own.Level) { Failure = reason };
        return new(none, Shortfall: double.PositiveInfinity, Sensitivities: []);
    }

    // In a negotiation, the shortfall is the logarithm of how much too far the forms go.
    private static LocalOutcome Obstructed(LocalProblem problem, Enclosure enclosure)
    {
        var failure = Failure(problem, Diagnosis.Obstructed(problem, enclosure));
        var shortfall = enclosure.Obstacles.Sum(obstacle => Math.Log(obstacle.Excess));
        if (!problem.Method.Negotiates || !double.IsFinite(shortfall))
        {
            return failure;
        }

        double Growth(int member, Polynomial<double> direction) => enclosure.Obstacles.Sum(
            obstacle => obstacle.Forms.Average(form => enclosure.Growth(form, member, direction)));
        Sensitivity To(Offer member, int j) =>
            new(member.Subsystem, [.. member.Directions.Select(direction => Growth(j, direction))]);
        var sensitivities = problem.Members.Select(To);
        return failure with { Shortfall = Math.Max(shortfall, double.Epsilon), Sensitivities = [.. sensitivities] };
    }

    private LocalOutcome Search()
    {
        if (LinearDecay.Design(_neighbourhood, _positive) is { } linear)
        {
            return new LocalOutcome(linear, Shortfall: 0, Sensitivities: []);
        }

        if (TryControlDegrees(_first) is { } outcome)
        {
            return outcome;
        }

        if (_overLimit.Count == 0 && _neighbourhood.Allowance > TellingAllowance)
        {
            return WithShortfall(new DesignFailure.TooCoarse());
        }

        if (_overLimit.Count == 0 && FailsNearEquilibrium() is { } reason)
        {
            return WithShortfall(reason);
        }

        return Fallbacks()
            .TakeWhile(_ => !IsLimitHopeless())
            .Select(TryControlDegrees)
            .FirstOrDefault(found => found is not null)
            ?? WithShortfall(_overLimit.Count > 0
                ? Diagnosis.OverLimit(Problem, _overLimit)
                : Diagnosis.NoneAtTheseLevels(_neighbourhood));
    }

    /// <summary>The reason why even the linearised problem has no solution, if it has none.</summary>
    private DesignFailure? FailsNearEquilibrium()
    {
        if (_neighbourhood.WithTangents() is not { } tangents)
        {
            return null;
        }

        var linearised = _first with
        {
            Linearised = true,
            ControlDegree = 1,
            Inputs = _first.Inputs.RemoveAll(input => !double.IsFinite(tangents.InputUnit(input))),
        };
        return new LocalProgram(tangents, linearised).Solve(_cancellation).Status != SosStatus.Infeasible ? null
            : Problem.Subsystem.Inputs.FirstOrDefault(
                input => input.Limit is { Sign: <= 0 } && input.Limits.Low != input.Limits.High) is { } stuck
                ? Diagnosis.NoRoom(stuck)
            : RateAloneIfTooSlow(tangents, linearised) is { } rate ? Diagnosis.TooSlow(Problem, rate)
            : Diagnosis.Outweighed(Problem);
    }

    /// <summary>
    /// The fastest that V can fall with the neighbours at rest, if even that is short of the least rate.
    /// </summary>
    private double? RateAloneIfTooSlow(Neighbourhood tangents, Attempt linearised) =>
        !IsTrial
        && tangents.Alone() is { } alone
        && linearised.Inputs.All(input => double.IsFinite(alone.InputUnit(input)))
        && new LocalProgram(alone, linearised).Solve(_cancellation).Status == SosStatus.Infeasible
        && new LocalProgram(alone, linearised with { Elastic = true, Margin = ReportedRateMargin })
            .Solve(_cancellation) is { Status: SosStatus.Solved } nearest
            ? (alone.MinDecayRate - nearest.Shortfall) * alone.Rate
            : null;

    private IEnumerable<Attempt> Fallbacks()
    {
        // Higher laws and limits may make a star too large where pairs are not.
        if (_first.Blocks == Blocks.Star)
        {
            yield return _first with { Blocks = Blocks.Pairs };
        }

        if (!IsTrial || _neighbourhood.Functions.Any(function => function.Degree > 2))
        {
            yield return _first with { Blocks = Blocks.Pairs, ExtraDegree = 2 };
        }

        if (!IsTrial && _neighbourhood.Pairs.Length > 1 && _first.Blocks != Blocks.Whole)
        {
            yield return _first with { Blocks = Blocks.Whole };
            yield return _first with { Blocks = Blocks.Whole, ExtraDegree = 2 };
        }
    }

    private LocalOutcome? TryControlDegrees(Attempt attempt)
    {
        var highest = attempt.Inputs.Any(input => input.Limit is not null) ? Problem.Options.MaxControlDegree : 0;
        return Enumerable.Range(attempt.ControlDegree, Math.Max(0, highest - attempt.ControlDegree) + 1)
            .Select(degree => attempt with { ControlDegree = degree })
            .TakeWhile(next => next == _first || (IsAffordable(_neighbourhood, next) && IsPromising(next)))
            .Select(next => Try(next) is { } found ? Refine(found, next) : null)
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// The design from one block over the whole neighbourhood, if that is quick to find and needs less effort.
    /// </summary>
    private LocalOutcome Refine(LocalOutcome found, Attempt attempt)
    {
        var whole = attempt with { Blocks = Blocks.Whole };
        var isWorthTrying = attempt.Blocks == Blocks.Pairs && !Problem.Options.PairBlocks && !IsTrial
            && found.Design.Effort > 0 && _neighbourhood.Pairs.Length > 1
            && Monomials(_neighbourhood, whole) <= RefinementMonomials
            && new LocalProgram(_neighbourhood, whole).Equations <= RefinementEquations;
        var toBeat = (1 - attempt.Margin) * found.Design.Effort;
        return isWorthTrying && Try(whole) is { } refined && refined.Design.Effort < toBeat ? refined : found;
    }

    private LocalOutcome? Try(Attempt attempt)
    {
        var solution = Solve(attempt);
        if (solution.Status != SosStatus.Solved)
        {
            return null;
        }

        if (solution.OverLimit.Any())
        {
            // The limits are left out at first, so that a failure can say what bound it would take.
            // They matter if another input can take over, or if only the margin was in the way.
            _overLimit.Add(solution);
            return !attempt.Limited && (attempt.Inputs.Length > 1 || Excess(solution) < 1 + (2 * attempt.Margin))
                ? Try(attempt with { Limited = true })
                : null;
        }

        var hasIdleInputs = solution.NeededInputs.Length < attempt.Inputs.Length;
        LocalOutcome? WithoutIdleInputs() =>
            Try(attempt with { Inputs = solution.NeededInputs }) ?? Accept(solution, keepIdleInputs: true);
        return Accept(solution)
            ?? (hasIdleInputs ? WithoutIdleInputs() : null)
            ?? (attempt.Margin == _first.Margin ? Try(attempt with { Margin = 4 * attempt.Margin }) : null);
    }

    private LocalOutcome? Accept(LocalSolution solution, bool keepIdleInputs = false) =>
        solution.ToDesign(_positive, keepIdleInputs) is { } design
            ? new LocalOutcome(design, 0, IsNegotiated && !design.Control.IsEmpty ? solution.Sensitivities() : [])
            : null;

    // In a negotiation, a failure also says how far it is from a design and which way that distance falls.
    private LocalOutcome WithShortfall(DesignFailure reason) =>
        IsNegotiated && Solve(_first with { Elastic = true, Limited = true }) is { Status: SosStatus.Solved } elastic
            ? Failure(Problem, reason) with
            {
                Shortfall = elastic.Shortfall / _neighbourhood.OwnRate,
                Sensitivities = elastic.Sensitivities(),
            }
            : Failure(Problem, reason);

    private LocalSolution Solve(Attempt attempt) => new LocalProgram(_neighbourhood, attempt).Solve(_cancellation);

    // A law of higher degree can lower a bound, but seldom makes a design where there was none, and takes far longer.
    private bool IsPromising(Attempt attempt) =>
        !IsTrial || (!IsLimitHopeless() && (attempt.ControlDegree == _first.ControlDegree || _overLimit.Count > 0));

    private bool IsLimitHopeless() =>
        _first.Inputs.Length == 1 && _overLimit.Count > 0 && _overLimit.Min(Excess) > HopelessExcess;

    private static double Excess(LocalSolution solution) =>
        solution.OverLimit.Max(law => law.Bound / law.Input.Limit!.Value.ToDouble());
}
