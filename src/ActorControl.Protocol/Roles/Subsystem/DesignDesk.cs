using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>
/// A subsystem's design work under one standing: it makes offers, gathers its neighbours' and solves. Several problems
/// may be open at once, so a late request from an earlier round never displaces the current one.
/// </summary>
internal sealed class DesignDesk(Subsystem subsystem, DesignOptions options, Standing standing) : IRole
{
    private readonly OfferFamily _stance = standing.Level is { } level
        ? OfferFamily.Hold(subsystem, standing.Function, level, options)
        : OfferFamily.Measure(subsystem, standing.Function, standing.Deviations, options);

    private readonly OfferMade?[] _lastHeard = new OfferMade?[subsystem.Neighbours.Length];
    private readonly List<OpenProblem> _open = [];
    private OfferMade? _lastMade;
    private Solved? _lastSolved;
    private int _epoch;

    public void Receive(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Solve solve when solve.Epoch >= _epoch:
                Take(sender, solve, effects);
                break;
            case OfferWanted wanted:
                effects.Send(sender, Make(wanted.Key));
                break;
            case OfferMade made when subsystem.Neighbours.BinarySearch(sender.Code) is >= 0 and var position:
                Hear(position, made, effects);
                break;
            case Solved solved when Find(solved.Key) is { } problem:
                _open.Remove(problem);
                _lastSolved = solved;
                problem.Askers.ForEach(asker => Answer(asker, solved, effects));
                break;
        }
    }

    private void Take(Address asker, Solve solve, Effects effects)
    {
        if (solve.Epoch > _epoch)
        {
            _epoch = solve.Epoch;
            _open.Clear();
        }

        if (_lastSolved is { } solved && solved.Key == solve.Key)
        {
            Answer(asker, solved, effects);
        }
        else if (Find(solve.Key) is { } problem)
        {
            Remind(asker, problem, effects);
        }
        else
        {
            Open(asker, solve.Key, effects);
        }
    }

    private void Open(Address asker, ProblemKey key, Effects effects)
    {
        var problem = new OpenProblem(key, asker);
        _open.Add(problem);
        for (var position = 0; position < _lastHeard.Length; position++)
        {
            problem.TryFill(position, _lastHeard[position]);
        }

        AskForOffers(problem, effects);
        SolveIfReady(problem, effects);
    }

    private void Remind(Address asker, OpenProblem problem, Effects effects)
    {
        if (!problem.Askers.Contains(asker))
        {
            problem.Askers.Add(asker);
        }

        AskForOffers(problem, effects);
        effects.Send(asker, new Working(problem.FirstMissing is >= 0 and var position ? subsystem.Neighbours[position] : null));
    }

    private void AskForOffers(OpenProblem problem, Effects effects)
    {
        for (var position = 0; position < problem.Offers.Length; position++)
        {
            if (problem.Offers[position] is null)
            {
                effects.Send(Address.Of(subsystem.Neighbours[position]), new OfferWanted(problem.Key.Neighbours[position]));
            }
        }
    }

    private void Hear(int position, OfferMade made, Effects effects)
    {
        foreach (var problem in _open)
        {
            if (problem.TryFill(position, made))
            {
                _lastHeard[position] = made;
                SolveIfReady(problem, effects);
            }
        }
    }

    private void SolveIfReady(OpenProblem problem, Effects effects)
    {
        if (problem.FirstMissing < 0)
        {
            var posed = new LocalProblem(subsystem, Make(problem.Key.Own).Offer, [.. problem.Offers.OfType<Offer>()], options);
            effects.Jobs.Add(new SolveJob(problem.Key, posed));
        }
    }

    private OfferMade Make(OfferKey key) =>
        _lastMade is { } made && made.Key == key ? made : _lastMade = new OfferMade(key, _stance.Offer(key.Steering));

    private void Answer(Address asker, Solved solved, Effects effects) => effects.Send(
        asker,
        asker == Address.Plant
            ? new Proposal(solved.Key, solved.Outcome.Design)
            : new RowReport(solved.Key, _stance.Report(solved.Outcome)));

    private OpenProblem? Find(ProblemKey key) => _open.Find(problem => problem.Key == key);

    /// <summary>A problem that waits for offers or, once it has them all, for its job.</summary>
    private sealed class OpenProblem(ProblemKey key, Address asker)
    {
        public ProblemKey Key => key;

        public List<Address> Askers { get; } = [asker];

        public Offer?[] Offers { get; } = new Offer?[key.Neighbours.Length];

        public int FirstMissing => Array.IndexOf(Offers, null);

        public bool TryFill(int position, OfferMade? made)
        {
            if (made is null || Offers[position] is not null || made.Key != key.Neighbours[position])
            {
                return false;
            }

            Offers[position] = made.Offer;
            return true;
        }
    }
}
