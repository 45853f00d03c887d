namespace ActorControl.Protocol;

/// <summary>
/// The coordinator's part in one joint design: it runs the search, and answers the leader's reminders.
/// </summary>
internal sealed class JointTask(DesignJointly task) : ICoordinatorTask
{
    private JointRuling? _ruling;

    public int Serial => task.Trigger.Serial;

    public void Begin(Effects effects) => effects.Jobs.Add(new JointJob(task));

    public void Receive(Address sender, Message message, Effects effects)
    {
        if (message is JointDesigned { Ruling: var ruling } && ruling.Serial == Serial)
        {
            effects.Send(Address.Leader, _ruling = ruling);
        }
        else if (message is DesignJointly repeated && repeated.Trigger.Serial == Serial)
        {
            effects.Send(Address.Leader, _ruling ?? (Message)new Working(WaitingFor: null));
        }
    }
}
