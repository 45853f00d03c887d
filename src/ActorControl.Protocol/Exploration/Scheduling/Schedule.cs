namespace ActorControl.Protocol.Exploration;

/// <summary>Names a message in a way that survives changes elsewhere in the schedule.</summary>
/// <param name="From">Its sender.</param>
/// <param name="To">Its receiver.</param>
/// <param name="Kind">Its type.</param>
/// <param name="Ordinal">Its place among those of this type between these two, from 1.</param>
/// <param name="IsCopy">Whether it is the duplicate of that message.</param>
internal readonly record struct LetterId(Address From, Address To, string Kind, int Ordinal, bool IsCopy);

/// <summary>A message on its way.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Message">Its content.</param>
/// <param name="SentAt">The number of messages that had been taken from the mail when it was sent.</param>
/// <param name="Serial">The number of messages that had been sent before it.</param>
internal sealed record Letter(LetterId Id, Message Message, int SentAt, int Serial);

internal enum DeviationKind
{
    /// <summary>The message is due Amount deliveries after it was sent.</summary>
    Delay,

    Drop,

    Duplicate,

    /// <summary>Amount ticks pass before the message arrives.</summary>
    Stall,

    /// <summary>Subsystem number Amount restarts before the message arrives.</summary>
    RestartSubsystem,

    /// <summary>The group of subsystem number Amount restarts before the message arrives.</summary>
    RestartGroup,

    RestartCoordinator,
}

/// <summary>One departure from faultless delivery in the order of sending, tied to a message.</summary>
internal readonly record struct Deviation(DeviationKind Kind, LetterId Letter, int Amount)
{
    public IEnumerable<Address> Restarted(RunRequest run) => Kind switch
    {
        DeviationKind.RestartSubsystem => [Address.Of(Amount)],
        DeviationKind.RestartGroup when Amount / Scenario.GroupSize is var group =>
            [Address.OfGroup(group), .. run.Groups[group].Select(Address.Of)],
        DeviationKind.RestartCoordinator => [Address.Coordinator],
        _ => [],
    };
}

/// <summary>
/// A schedule as its list of deviations. Any part of that list is a schedule too, which makes it easy to shrink.
/// </summary>
internal sealed record Schedule(MessageOrders Orders, IReadOnlyList<Deviation> Deviations);

/// <summary>Decides which message arrives next: of those that may, the one of least rank.</summary>
internal interface IOrder
{
    long RankOf(Letter letter);

    /// <summary>Notes a delivery, and tells whether all ranks must now be taken afresh.</summary>
    bool ChangesAfter(Letter letter, int now) => false;
}

/// <summary>Decides what goes wrong just before a message arrives.</summary>
internal interface IFaults
{
    IEnumerable<Deviation> Before(Letter letter, int now);
}

/// <summary>Follows a schedule.</summary>
internal sealed class Script(IReadOnlyList<Deviation> deviations) : IOrder, IFaults
{
    private readonly ILookup<LetterId, Deviation> _byLetter = deviations.ToLookup(deviation => deviation.Letter);

    public long RankOf(Letter letter)
    {
        var delay = _byLetter[letter.Id].FirstOrDefault(deviation => deviation.Kind == DeviationKind.Delay);
        return (long)letter.SentAt + delay.Amount;
    }

    public IEnumerable<Deviation> Before(Letter letter, int now) =>
        _byLetter[letter.Id].Where(deviation => deviation.Kind != DeviationKind.Delay);
}
