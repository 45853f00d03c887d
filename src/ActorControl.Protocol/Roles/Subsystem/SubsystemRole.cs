using ActorControl.Certificates;

namespace ActorControl.Protocol;

/// <summary>
/// One subsystem. It finds its function, watches its level, and designs and checks its own law. It starts blank, and
/// keeps nothing that it cannot get again from the leader and its neighbours.
/// </summary>
internal sealed class SubsystemRole : IRole
{
    /// <summary>The last message of each sender that must wait for a briefing.</summary>
    private ImmutableArray<(Address Sender, Message Message)> _deferred = [];
    private OfferMade?[] _heard = [];
    private Briefing? _briefing;
    private LocalDesign? _design;
    private Region? _region;
    private bool _isSearching;

    private int Revision => _design?.Basis.Revision ?? 0;

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is Briefing briefing)
        {
            Adopt(briefing, effects);
        }
        else if (_briefing is null || RevisionNeededBy(message) > Revision)
        {
            Defer(sender, message, effects);
        }
        else
        {
            Serve(sender, message, effects);
        }
    }

    private static int RevisionNeededBy(Message message) => message switch
    {
        Sample sample => sample.Revision,
        Solve solve => solve.Key.Own.Revision,
        OfferWanted wanted => wanted.Key.Revision,
        _ => 0,
    };

    /// <summary>A message for an earlier basis is late, and falls through.</summary>
    private void Serve(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Searched searched:
                _region = searched.Region;
                Search(effects);
                break;
            case Update update:
                Adopt(update.Basis, effects);
                break;
            case OfferMade made:
                Hear(sender, made, effects);
                break;
            case OfferWanted wanted when wanted.Key.Revision == Revision:
                effects.Send(sender, _design!.Make(wanted.Key));
                break;
            case Solve solve when solve.Key.Own.Revision == Revision:
                _design!.Take(sender, solve.Key, effects);
                break;
            case Solved solved:
                _design?.Finish(solved, effects);
                break;
            case Sample sample when sample.Revision == Revision || sample.Serial == Revision:
                Watch(sender, sample, _design!, effects);
                break;
        }
    }

    private void Adopt(Briefing briefing, Effects effects)
    {
        if (_briefing is null)
        {
            (_briefing, _heard) = (briefing, new OfferMade?[briefing.Subsystem.Neighbours.Length]);
        }

        if (briefing.Basis is { } basis)
        {
            Adopt(basis, effects);
        }
        else if (_design is null)
        {
            Search(effects);
            ServeDeferred(effects);
        }
    }

    private void Adopt(LevelBasis basis, Effects effects)
    {
        if (basis.Revision > Revision)
        {
            _design = new LocalDesign(_briefing!, basis, _heard);
            _design.Begin(effects);
            ServeDeferred(effects);
        }
    }

    private void Search(Effects effects)
    {
        if (_region is not null)
        {
            effects.Send(Address.Leader, new RegionFound(_region));
        }
        else if (_isSearching)
        {
            effects.Send(Address.Leader, new Working(WaitingFor: null));
        }
        else
        {
            _isSearching = true;
            effects.Jobs.Add(new SearchJob(_briefing!.Subsystem, _briefing.Settings.Options));
        }
    }

    private void Hear(Address sender, OfferMade made, Effects effects)
    {
        if (_briefing!.Subsystem.Neighbours.BinarySearch(sender.Code) is >= 0 and var position)
        {
            var known = _heard[position]?.Key.Revision ?? 0;
            _heard[position] = made.Key.Revision >= known ? made : _heard[position];
            _design?.Hear(position, made, isNews: made.Key.Revision > known, effects);
        }
    }

    /// <summary>A sample above the level becomes the basis of a new one, under that sample's serial.</summary>
    private void Watch(Address group, Sample sample, LocalDesign design, Effects effects)
    {
        var isExceeded = sample.Serial == Revision || design.IsExceeded(sample.Deviations);
        effects.Send(group, new Reading(sample.Serial, isExceeded));
        if (isExceeded)
        {
            var basis = new LevelBasis(sample.Serial, design.Basis.Policy, design.Basis.Function, sample.Deviations);
            Adopt(basis, effects);
        }
    }

    /// <summary>
    /// Asks for a briefing once, and again whenever a sender repeats itself, as the answer may be lost. An offer may
    /// simply have overtaken the briefing, and is no reason to ask.
    /// </summary>
    private void Defer(Address sender, Message message, Effects effects)
    {
        bool IsReplaced((Address Sender, Message Message) earlier) =>
            earlier.Sender == sender && (earlier.Message is OfferMade) == (message is OfferMade);

        bool HasNotAsked() => _deferred.All(earlier => earlier.Message is OfferMade);

        if (message is not OfferMade && (_deferred.Any(IsReplaced) || HasNotAsked()))
        {
            effects.Send(Address.Leader, new BriefMe());
        }

        _deferred = _deferred.RemoveAll(IsReplaced).Add((sender, message));
    }

    private void ServeDeferred(Effects effects)
    {
        (var deferred, _deferred) = (_deferred, []);
        foreach (var (sender, message) in deferred)
        {
            Receive(sender, message, effects);
        }
    }
}
