namespace ActorControl.Protocol;

/// <summary>One party's behaviour, as a deterministic step with no clock, thread or I/O.</summary>
public interface IRole
{
    /// <summary>Handles one message, and adds all that follows from it to <paramref name="effects"/>.</summary>
    /// <param name="sender">Who sent it. Ticks and the results of jobs come from the role's own address.</param>
    /// <param name="message">The message, which may be late or a duplicate.</param>
    /// <param name="effects">What the host is to do after this step.</param>
    void Receive(Address sender, Message message, Effects effects);
}

/// <summary>A message on its way out.</summary>
/// <param name="To">Its receiver.</param>
/// <param name="Message">The message.</param>
public readonly record struct Outgoing(Address To, Message Message);

/// <summary>What one step asks of its host.</summary>
public sealed class Effects
{
    internal Effects()
    {
    }

    /// <summary>The messages to send, in order. A variant of a role may add to them or take some away.</summary>
    public List<Outgoing> Sends { get; } = [];

    /// <summary>Work to run off the role's thread. Each result returns to the role as a message.</summary>
    internal List<Job> Jobs { get; } = [];

    /// <summary>News for whoever runs the protocol. The host handles these before the sends and jobs.</summary>
    internal List<RunEvent> Events { get; } = [];

    /// <summary>
    /// The broadcast that set off this step, or 0. Its messages and jobs inherit it, so that a host can count what one
    /// disturbance costs.
    /// </summary>
    internal int Cause { get; set; }

    /// <summary>How many of the jobs solve a design problem.</summary>
    internal int Solves => Jobs.Count == 0 ? 0 : Jobs.Count(job => job is SolveJob or JointJob);

    /// <summary>Adds a message to <see cref="Sends"/>.</summary>
    public void Send(Address to, Message message) => Sends.Add(new Outgoing(to, message));

    internal void Clear()
    {
        Sends.Clear();
        Jobs.Clear();
        Events.Clear();
    }
}
