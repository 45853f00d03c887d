using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>The coordinator's part in one design.</summary>
internal interface ICoordinatorTask : IPhase
{
    int Serial { get; }
}

/// <summary>
/// The coordinator. It keeps nothing from one design to the next, and after a restart begins the design again.
/// </summary>
internal sealed class CoordinatorRole(ICoordinationPolicy? policy) : IRole
{
    private ICoordinatorTask? _design;
    private bool _hasAsked;

    public void Receive(Address sender, Message message, Effects effects)
    {
        var serial = _design?.Serial ?? 0;
        ICoordinatorTask? next = message switch
        {
            Coordinate task when task.Serial > serial => new CoordinatedDesign(task, policy ?? new GradientPolicy()),
            DesignJointly task when task.Trigger.Serial > serial => new JointTask(task),
            _ => null,
        };
        if (next is not null)
        {
            _design = next;
            _design.Begin(effects);
        }
        else if (_design is not null)
        {
            _design.Receive(sender, message, effects);
        }
        else if (message is not Tick && !_hasAsked)
        {
            _hasAsked = true;
            effects.Send(Address.Leader, new BriefMe());
        }
    }
}
