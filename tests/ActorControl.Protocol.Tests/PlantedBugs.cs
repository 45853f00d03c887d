namespace ActorControl.Protocol.Tests;

/// <summary>A subsystem that takes a late offer for the latest one, or for the one that it last asked for.</summary>
internal sealed class AcceptsStaleLevels(IRole subsystem) : IRole
{
    private readonly Dictionary<Address, OfferKey> _wanted = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        var taken = message is OfferMade made && _wanted.TryGetValue(sender, out var key)
            ? made with { Key = key }
            : message;
        subsystem.Receive(sender, taken, effects);
        foreach (var (to, sent) in effects.Sends)
        {
            if (sent is OfferWanted wanted)
            {
                _wanted[to] = wanted.Key;
            }
        }
    }
}

/// <summary>A coordinator that takes whichever row a subsystem sends for the one that it last asked for.</summary>
internal sealed class AcceptsStaleRows(IRole coordinator) : IRole
{
    private readonly Dictionary<Address, ProblemKey> _asked = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        var taken = message is RowReport row && _asked.TryGetValue(sender, out var key)
            ? row with { Key = key }
            : message;
        coordinator.Receive(sender, taken, effects);
        foreach (var (to, sent) in effects.Sends)
        {
            if (sent is Solve solve)
            {
                _asked[to] = solve.Key;
            }
        }
    }
}

/// <summary>
/// A coordinator that counts reports instead of subsystems, and so may release laws before it has every row.
/// </summary>
internal sealed class ReleasesEarly(IRole coordinator, Ruling ruling) : IRole
{
    private int _reports;

    public void Receive(Address sender, Message message, Effects effects)
    {
        coordinator.Receive(sender, message, effects);
        if (message is RowReport && ++_reports == ruling.Steering.Length)
        {
            effects.Send(Address.Leader, ruling);
        }
    }
}

/// <summary>A role that never reminds anyone. It needs only the public interface.</summary>
internal sealed class NeverResends(IRole role) : IRole
{
    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is not Tick)
        {
            role.Receive(sender, message, effects);
        }
    }
}

/// <summary>A group that counts a reading from an earlier broadcast for the current one.</summary>
internal sealed class AcceptsStaleReadings(IRole group) : IRole
{
    private int _serial;

    public void Receive(Address sender, Message message, Effects effects)
    {
        _serial = Math.Max(_serial, (message as Broadcast)?.Serial ?? 0);
        group.Receive(sender, message is Reading reading ? reading with { Serial = _serial } : message, effects);
    }
}

/// <summary>A plant that takes whichever law a subsystem sends for the one that was last released.</summary>
internal sealed class InstallsStaleLaws(IRole plant) : IRole
{
    private readonly Dictionary<int, ProblemKey> _released = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        foreach (var law in (message as Release)?.Laws ?? [])
        {
            _released[law.Subsystem] = law.Key;
        }

        var taken = message is Law sent && _released.TryGetValue(sent.Subsystem, out var key)
            ? sent with { Key = key }
            : message;
        plant.Receive(sender, taken, effects);
    }
}

/// <summary>A subsystem that passes a trial's answer off as checked.</summary>
internal sealed class SkipsItsCheck(IRole subsystem) : IRole
{
    public void Receive(Address sender, Message message, Effects effects) =>
        subsystem.Receive(sender, message is Solved solved ? solved with { IsChecked = true } : message, effects);
}

/// <summary>A leader that takes whichever entry a subsystem sends for the one that it last asked for.</summary>
internal sealed class AcceptsStaleEntries(IRole leader) : IRole
{
    private readonly Dictionary<Address, ProblemKey> _asked = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        var taken = message is Proposal entry && _asked.TryGetValue(sender, out var key)
            ? entry with { Key = key }
            : message;
        leader.Receive(sender, taken, effects);
        foreach (var (to, sent) in effects.Sends)
        {
            if (sent is Solve solve)
            {
                _asked[to] = solve.Key;
            }
        }
    }
}

/// <summary>A leader that takes a late copy of the first joint design for the redesign that it asked for.</summary>
internal sealed class AcceptsStaleJointDesigns(IRole leader) : IRole
{
    private DesignJointly? _asked;

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is JointRuling late && _asked is { Trigger: var trigger } && late.Serial < trigger.Serial)
        {
            var entries = late.Design.Subsystems.Index().ToImmutableSortedDictionary(e => e.Index, e => e.Item);
            var redesign = new Certificates.Redesign(trigger.Time) { Subsystems = entries };
            message = new JointRuling(trigger.Serial, late.Design with { Redesigns = [redesign] });
        }

        leader.Receive(sender, message, effects);
        _asked = effects.Sends.Select(send => send.Message).OfType<DesignJointly>().LastOrDefault(_asked);
    }
}
