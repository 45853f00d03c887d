using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// A subsystem's design work on one basis: it makes offers, gathers its neighbours', solves and checks. Several
/// problems may be open at once, so a late request from an earlier round never displaces the current one.
/// </summary>
/// <param name="briefing">The subsystem and the run.</param>
/// <param name="basis">What its offers follow from.</param>
/// <param name="heard">The latest offer of each neighbour, which outlasts this basis.</param>
internal sealed class LocalDesign(Briefing briefing, LevelBasis basis, OfferMade?[] heard)
{
    private readonly OfferFamily _offers = basis.Held is var (function, level)
        ? OfferFamily.Hold(briefing.Subsystem, function, level, OptionsOf(briefing, basis))
        : OfferFamily.Measure(briefing.Subsystem, basis.Function, basis.Deviations, OptionsOf(briefing, basis));

    private readonly DesignOptions _options = OptionsOf(briefing, basis);
    private ImmutableArray<OpenProblem> _open = [];
    private OfferMade? _lastMade;
    private Solved? _lastSolved;

    public LevelBasis Basis => basis;

    private Subsystem Subsystem => briefing.Subsystem;

    /// <summary>Whether a coordinator says when to solve. Otherwise the subsystem decides.</summary>
    private bool IsCoordinated => _options.Method().NeedsCoordinator;

    private OfferKey Unsteered => new(basis.Revision, Steering.None);

    /// <summary>Without a coordinator, tells the dependents of the new level, and solves for it.</summary>
    public void Begin(Effects effects)
    {
        if (IsCoordinated)
        {
            return;
        }

        foreach (var dependent in Subsystem.Dependents)
        {
            effects.Send(Address.Of(dependent), Make(Unsteered));
        }

        SolveForLatestOffers(effects);
    }

    public bool IsExceeded(ImmutableArray<double> deviations)
    {
        var offer = Make(Unsteered).Offer;
        return OfferFamily.IsExceeded(Subsystem, offer.Function, offer.Level, deviations);
    }

    public OfferMade Make(OfferKey key) =>
        _lastMade is { } made && made.Key == key ? made : _lastMade = new OfferMade(key, _offers.Offer(key.Steering));

    public void Take(Address asker, ProblemKey key, Effects effects)
    {
        var isFinal = asker == Address.Leader;
        if (_lastSolved is { } solved && solved.Key == key && (solved.IsChecked || !isFinal))
        {
            Answer(solved, isFinal, isReported: !isFinal, effects);
        }
        else if (Find(key) is { } problem)
        {
            (problem.IsFinal, problem.IsReported) = (problem.IsFinal || isFinal, problem.IsReported || !isFinal);
            AskForOffers(problem, effects);
            var awaited = problem.Missing.Select(position => (Address?)Address.Of(Subsystem.Neighbours[position]));
            effects.Send(asker, new Working(awaited.FirstOrDefault()));
        }
        else
        {
            Open(new OpenProblem(key) { IsFinal = isFinal, IsReported = !isFinal }, effects);
        }
    }

    /// <summary>
    /// Acts on an offer that the role has already entered among the latest, unless it knew a later one.
    /// </summary>
    public void Hear(int position, OfferMade made, bool isNews, Effects effects)
    {
        foreach (var problem in _open.Where(problem => problem.TryFill(position, made) && problem.IsReady))
        {
            StartSolving(problem, effects);
        }

        if (isNews)
        {
            SolveForLatestOffers(effects);
        }
    }

    public void Finish(Solved solved, Effects effects)
    {
        if (Find(solved.Key) is not { } problem)
        {
            return;
        }

        _lastSolved = solved;
        Answer(solved, problem.IsFinal && solved.IsChecked, problem.IsReported, effects);
        if (problem.IsFinal && !solved.IsChecked)
        {
            effects.Jobs.Add(new CheckJob(solved));
            return;
        }

        _open = _open.Remove(problem);
        SolveForLatestOffers(effects);
    }

    private static DesignOptions OptionsOf(Briefing briefing, LevelBasis basis) =>
        briefing.Settings.Options is var options && options.Policy == basis.Policy
            ? options
            : options.Under(basis.Policy);

    /// <summary>
    /// Offers that arrive during a solve wait for its end, so that several at once cost one more solve.
    /// </summary>
    private void SolveForLatestOffers(Effects effects)
    {
        if (IsCoordinated || !heard.All(IsInForce) || _open.Any(problem => problem.IsReady))
        {
            return;
        }

        var key = new ProblemKey(Unsteered, [.. heard.Select(made => made!.Key)]);
        if (key != _lastSolved?.Key)
        {
            Open(new OpenProblem(key) { IsFinal = true }, effects);
        }
    }

    private bool IsInForce(OfferMade? made) =>
        made is not null && (!basis.IsForEveryone || made.Key.Revision >= basis.Revision);

    private void Open(OpenProblem problem, Effects effects)
    {
        _open = _open.Add(problem);
        var solved = _lastSolved?.Key == problem.Key ? _lastSolved : null;
        for (var position = 0; position < heard.Length; position++)
        {
            var used = solved is null
                ? heard[position]
                : new(problem.Key.Neighbours[position], solved.Problem.Neighbours[position]);
            problem.TryFill(position, used);
        }

        AskForOffers(problem, effects);
        if (solved is not null)
        {
            effects.Jobs.Add(new CheckJob(solved));
        }
        else if (problem.IsReady)
        {
            StartSolving(problem, effects);
        }
    }

    private void AskForOffers(OpenProblem problem, Effects effects)
    {
        foreach (var position in problem.IsReady ? [] : problem.Missing)
        {
            effects.Send(Address.Of(Subsystem.Neighbours[position]), new OfferWanted(problem.Key.Neighbours[position]));
        }
    }

    private void StartSolving(OpenProblem problem, Effects effects)
    {
        var posed = new LocalProblem(Subsystem, Make(problem.Key.Own).Offer, problem.Offers, _options);
        effects.Jobs.Add(new SolveJob(problem.Key, posed, problem.IsFinal));
    }

    private void Answer(Solved solved, bool isFinal, bool isReported, Effects effects)
    {
        var (key, design) = (solved.Key, solved.Outcome.Design);
        if (isReported)
        {
            effects.Send(Address.Coordinator, new RowReport(key, _offers.Report(solved.Outcome)));
        }

        if (isFinal && briefing.Settings.HasPlant && design.Failure is null)
        {
            effects.Send(Address.Plant, new Law(Subsystem.Index, key, design.Control));
        }

        if (isFinal)
        {
            var offers = solved.Problem.Neighbours;
            var assumed = ImmutableArray.CreateRange(offers, offer => new LevelSet(offer.Function, offer.Level));
            effects.Send(Address.Leader, new Proposal(Subsystem.Index, key, design, assumed));
        }
    }

    private OpenProblem? Find(ProblemKey key) => _open.FirstOrDefault(problem => problem.Key == key);
}
