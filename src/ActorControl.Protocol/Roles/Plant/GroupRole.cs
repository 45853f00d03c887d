namespace ActorControl.Protocol;

/// <summary>
/// A group's part in a broadcast: it hands each subsystem its own sample, and gives the plant one answer.
/// </summary>
internal sealed class GroupRole : IRole
{
    private readonly SortedDictionary<int, Sample> _unanswered = [];
    private readonly SortedSet<int> _exceeded = [];
    private int _serial;

    public void Receive(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case Broadcast broadcast when broadcast.Serial > _serial:
                Begin(broadcast);
                SendSamples(effects);
                break;
            case Broadcast repeated when repeated.Serial == _serial:
                SendSamples(effects);
                Answer(effects);
                break;
            case Reading reading when reading.Serial == _serial && _unanswered.Remove(sender.Code):
                _exceeded.UnionWith(reading.IsExceeded ? [sender.Code] : []);
                if (_unanswered.Count == 0)
                {
                    Answer(effects);
                }

                break;
        }
    }

    private void Begin(Broadcast broadcast)
    {
        _serial = broadcast.Serial;
        _exceeded.Clear();
        _unanswered.Clear();
        foreach (var sample in broadcast.Samples)
        {
            _unanswered[sample.Subsystem] = sample;
        }
    }

    private void SendSamples(Effects effects)
    {
        foreach (var (subsystem, sample) in _unanswered)
        {
            effects.Send(Address.Of(subsystem), sample);
        }
    }

    private void Answer(Effects effects)
    {
        Message answer = _unanswered.Count == 0
            ? new Readings(_serial, [.. _exceeded])
            : new Working(Address.Of(_unanswered.Keys.First()));
        effects.Send(Address.Plant, answer);
    }
}
