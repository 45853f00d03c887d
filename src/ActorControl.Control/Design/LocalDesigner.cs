using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Design;

/// <summary>Finds one subsystem's laws of least bound, with their proof, raising degrees and block sizes as needed.</summary>
internal sealed class LocalDesigner
{
    // The most monomials in the largest group of a fallback, which keeps a failure to seconds.
    private const int PairBudget = 3100;
    private const int WholeBudget = 1000;

    // A limit that is missed by more than this factor is out of reach of a richer certificate.
    private const double HopelessExcess = 2;

    private readonly Neighbourhood _neighbourhood;
    private readonly DefinitenessProof _positive;
    private readonly Attempt _first;
    private readonly CancellationToken _cancellation;
    private readonly List<LocalSolution> _overLimit = [];

    private LocalDesigner(Neighbourhood neighbourhood, DefinitenessProof positive, CancellationToken cancellation) =>
        (_neighbourhood, _positive, _first, _cancellation) = (neighbourhood, positive, FirstAttempt(neighbourhood), cancellation);

    private LocalProblem Problem => _neighbourhood.Problem;

    private bool IsNegotiated => Problem.Options.Policy == Policy.Negotiated;

    private bool IsTrial => _neighbourhood.Members.Any(member => member.IsSteered);

    /// <summary>A pure function of the problem. When there is no design, the outcome carries the reason.</summary>
    public static LocalOutcome Design(LocalProblem problem, CancellationToken cancellation)
    {
        try
        {
            return Positivity.Prove(problem.Own.Function, problem.Subsystem.States, cancellation) is not { } positive
                ? Failure(problem, DesignReasons.NotPositive)
                : Neighbourhood.Of(problem) is not { } neighbourhood
                    ? Failure(problem, DesignReasons.Unscalable)
                    : new LocalDesigner(neighbourhood, positive, cancellation).Search();
        }
        catch (SosTooLargeException tooLarge)
        {
            return Failure(problem, DesignReasons.TooLarge(tooLarge));
        }
    }

    /// <summary>The semidefinite program of the first attempt, whose optimum is the effort in the neighbourhood's units.</summary>
    public static SdpProblem Export(LocalProblem problem) =>
        Neighbourhood.Of(problem) is { } neighbourhood ? new LocalProgram(neighbourhood, FirstAttempt(neighbourhood)).ToSdp() : new SdpProblem();

    private static Attempt FirstAttempt(Neighbourhood neighbourhood)
    {
        var (subsystem, _, _, options) = neighbourhood.Problem;
        var attempt = new Attempt([.. subsystem.Inputs.Where(input => input.Limit is not { Sign: <= 0 })], options.ControlDegree);
        return attempt with { Lean = !IsAffordable(neighbourhood, attempt) && !neighbourhood.LinearlyCoupled().IsEmpty };
    }

    private static bool IsAffordable(Neighbourhood neighbourhood, Attempt attempt)
    {
        var shape = LocalProgram.ShapeOf(neighbourhood, attempt);
        var (groups, budget) = attempt.WholeNeighbourhood ? ([neighbourhood.Coordinates.Variables], WholeBudget) : (shape.Groups, PairBudget);
        return GramBases.CountMonomials(groups.Max(group => group.RemoveRange(shape.LinearVariables).Length), shape.Degree) <= budget;
    }

    private static LocalOutcome Failure(LocalProblem problem, string reason) =>
        new(new SubsystemDesign(problem.Own.Function, problem.Own.Level) { Reason = reason }, double.PositiveInfinity, []);

    private LocalOutcome Search()
    {
        if (TryControlDegrees(_first) is { } outcome)
        {
            return outcome;
        }

        var linearised = _first with { Linearised = true, ControlDegree = 1 };
        if (_overLimit.Count == 0 && Solve(linearised).Status == SosStatus.Infeasible)
        {
            return WithShortfall(RateAloneIfTooSlow(linearised) is { } rate ? DesignReasons.TooSlow(Problem, rate) : DesignReasons.Outweighed(Problem));
        }

        return Fallbacks().TakeWhile(_ => !IsLimitHopeless()).Select(TryControlDegrees).FirstOrDefault(found => found is not null)
            ?? WithShortfall(_overLimit.Count > 0 ? DesignReasons.OverLimit(Problem, _overLimit) : DesignReasons.NoneAtTheseLevels(Problem));
    }

    /// <summary>The fastest that V can fall with the neighbours at rest, if even that is short of the least rate.</summary>
    private double? RateAloneIfTooSlow(Attempt linearised) =>
        !IsTrial
        && _neighbourhood.Alone() is { } alone
        && new LocalProgram(alone, linearised).Solve(_cancellation).Status == SosStatus.Infeasible
        && new LocalProgram(alone, linearised with { Elastic = true }).Solve(_cancellation) is { Status: SosStatus.Solved } nearest
            ? (alone.MinDecayRate - nearest.Shortfall) * alone.Rate
            : null;

    private IEnumerable<Attempt> Fallbacks()
    {
        if (!IsTrial || _neighbourhood.Functions.Any(function => function.Degree > 2))
        {
            yield return _first with { ExtraDegree = 2 };
        }

        if (!IsTrial && _neighbourhood.Pairs.Length > 1)
        {
            yield return _first with { WholeNeighbourhood = true };
            yield return _first with { WholeNeighbourhood = true, ExtraDegree = 2 };
        }
    }

    private LocalOutcome? TryControlDegrees(Attempt attempt)
    {
        var highest = attempt.Inputs.Any(input => input.Limit is not null) ? Problem.Options.MaxControlDegree : 0;
        return Enumerable.Range(attempt.ControlDegree, Math.Max(0, highest - attempt.ControlDegree) + 1)
            .Select(degree => attempt with { ControlDegree = degree })
            .TakeWhile(next => next == _first || (IsAffordable(_neighbourhood, next) && !(IsTrial && IsLimitHopeless())))
            .Select(Try)
            .FirstOrDefault(found => found is not null);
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
        return Accept(solution)
            ?? (hasIdleInputs ? Try(attempt with { Inputs = solution.NeededInputs }) ?? Accept(solution, keepIdleInputs: true) : null)
            ?? (attempt.Margin == _first.Margin ? Try(attempt with { Margin = 4 * attempt.Margin }) : null);
    }

    private LocalOutcome? Accept(LocalSolution solution, bool keepIdleInputs = false) =>
        solution.ToDesign(_positive, keepIdleInputs) is { } design
            ? new LocalOutcome(design, 0, IsNegotiated && !design.Control.IsEmpty ? solution.Sensitivities() : [])
            : null;

    // In a negotiation, a failure also says how far it is from a design and which way that distance falls.
    private LocalOutcome WithShortfall(string reason) =>
        IsNegotiated && Solve(_first with { Elastic = true, Limited = true }) is { Status: SosStatus.Solved } elastic
            ? Failure(Problem, reason) with { Shortfall = elastic.Shortfall, Sensitivities = elastic.Sensitivities() }
            : Failure(Problem, reason);

    private LocalSolution Solve(Attempt attempt) => new LocalProgram(_neighbourhood, attempt).Solve(_cancellation);

    private bool IsLimitHopeless() => _first.Inputs.Length == 1 && _overLimit.Count > 0 && _overLimit.Min(Excess) > HopelessExcess;

    private static double Excess(LocalSolution solution) => solution.OverLimit.Max(law => law.Bound / law.Input.Limit!.Value.ToDouble());
}
