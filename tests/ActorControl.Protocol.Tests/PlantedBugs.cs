namespace ActorControl.Protocol.Tests;

/// <summary>A subsystem that takes whichever offer a neighbour sends for the one that it last asked for.</summary>
internal sealed class AcceptsStaleLevels(IRole subsystem) : IRole
{
    private readonly Dictionary<Address, OfferKey> _wanted = [];

    public void Receive(Address sender, Message message, Effects effects)
    {
        var taken = message is OfferMade made && _wanted.TryGetValue(sender, out var key) ? made with { Key = key } : message;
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

/// <summary>A coordinator that counts reports instead of subsystems, and so may release laws before it has every row.</summary>
internal sealed class ReleasesEarly(IRole coordinator, Ruling ruling) : IRole
{
    private int _reports;

    public void Receive(Address sender, Message message, Effects effects)
    {
        coordinator.Receive(sender, message, effects);
        if (message is RowReport && ++_reports == ruling.Steering.Length)
        {
            effects.Send(Address.Plant, ruling);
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

/// <summary>A plant that counts a reading from an earlier broadcast for the current one.</summary>
internal sealed class AcceptsStaleReadings(IRole plant) : IRole
{
    private int _serial;

    public void Receive(Address sender, Message message, Effects effects)
    {
        plant.Receive(sender, message is Reading reading ? reading with { Serial = _serial } : message, effects);
        _serial = effects.Sends.Select(send => send.Message).OfType<Sample>().LastOrDefault()?.Serial ?? _serial;
    }
}
