using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>
/// The coordinator. It keeps nothing from one design to the next, and after a restart begins the design again.
/// </summary>
internal sealed class CoordinatorRole(ICoordinationPolicy? policy) : IRole
{
    private CoordinatedDesign? _design;
    private bool _hasAsked;

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is Coordinate task && task.Serial > (_design?.Serial ?? 0))
        {
            _design = new CoordinatedDesign(task, policy ?? new GradientPolicy());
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
