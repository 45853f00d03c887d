using ActorControl.Certificates;
using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>
/// One subsystem. It starts blank, only ever answers questions, and keeps nothing that it cannot get again from the
/// plant and its neighbours.
/// </summary>
internal sealed class SubsystemRole : IRole
{
    /// <summary>The last message of each sender that must wait for a briefing.</summary>
    private readonly List<(Address Sender, Message Message)> _deferred = [];
    private Briefing? _briefing;
    private DesignDesk? _desk;
    private Region? _region;
    private bool _isSearching;

    private int Revision => _briefing?.Standing?.Revision ?? 0;

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is Briefing briefing)
        {
            Adopt(briefing, effects);
        }
        else if (_briefing is null || RevisionOf(message) > Revision)
        {
            Defer(sender, message, effects);
        }
        else if (RevisionOf(message) is not { } revision || revision == Revision)
        {
            Serve(_briefing, sender, message, effects);
        }
    }

    /// <summary>The standing that a message is meant for, if it is meant for one.</summary>
    private static int? RevisionOf(Message message) => message switch
    {
        Sample sample => sample.Revision,
        Solve solve => solve.Key.Own.Revision,
        OfferWanted wanted => wanted.Key.Revision,
        _ => null,
    };

    private void Serve(Briefing briefing, Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Update update:
                Adopt(briefing with { Standing = update.Standing }, effects);
                break;
            case FindRegion:
                Search(briefing, effects);
                break;
            case Searched searched:
                _region = searched.Region;
                Search(briefing, effects);
                break;
            case Sample sample when briefing.Standing is { Level: { } level } standing:
                var isExceeded = OfferFamily.IsExceeded(briefing.Subsystem, standing.Function, level, sample.Deviations);
                var inputs = Inputs(standing.Laws, briefing.Subsystem.States, sample);
                effects.Send(sender, new Reading(sample.Serial, isExceeded, inputs));
                break;
            case Solve or OfferWanted when briefing.Standing is { } standing:
                _desk ??= new DesignDesk(briefing.Subsystem, briefing.Options, standing);
                _desk.Receive(sender, message, effects);
                break;
            default:
                _desk?.Receive(sender, message, effects);
                break;
        }
    }

    private void Adopt(Briefing briefing, Effects effects)
    {
        if (_briefing is not null && (briefing.Standing?.Revision ?? 0) <= Revision)
        {
            return;
        }

        (_briefing, _desk) = (briefing, null);
        var deferred = _deferred.ToArray();
        _deferred.Clear();
        foreach (var (sender, message) in deferred)
        {
            Receive(sender, message, effects);
        }
    }

    /// <summary>Asks for a briefing once, and again whenever a sender repeats itself, as the answer may be lost.</summary>
    private void Defer(Address sender, Message message, Effects effects)
    {
        if (_deferred.Count == 0 || _deferred.RemoveAll(earlier => earlier.Sender == sender) > 0)
        {
            effects.Send(Address.Plant, new BriefMe());
        }

        _deferred.Add((sender, message));
    }

    private void Search(Briefing briefing, Effects effects)
    {
        if (_region is not null)
        {
            effects.Send(Address.Plant, new RegionFound(_region));
        }
        else if (_isSearching)
        {
            effects.Send(Address.Plant, new Working(WaitingFor: null));
        }
        else
        {
            _isSearching = true;
            effects.Jobs.Add(new SearchJob(briefing.Subsystem, briefing.Options));
        }
    }

    private static ImmutableArray<double> Inputs(ImmutableArray<ControlLaw> laws, ImmutableArray<int> states, Sample sample) =>
        laws.IsEmpty ? [] : [.. laws.Select(law => law.Law.Evaluate(state => sample.Deviations[states.BinarySearch(state)]))];
}
