namespace ActorControl.Protocol;

/// <summary>Anything that a role receives. Messages are immutable, and receiving one twice does no harm.</summary>
public abstract record Message
{
    /// <summary>The name of its type, such as <c>Solve</c> or <c>OfferMade</c>.</summary>
    public string Kind => GetType().Name;
}

/// <summary>A message between parties that are always in one process. It has no form on the wire.</summary>
internal abstract record LocalMessage : Message;

/// <summary>Host to leader, plant and coordinator, at a steady rate: the only sign that time passes.</summary>
public sealed record Tick : Message;

/// <summary>Host to leader, once: begin the run.</summary>
internal sealed record Start : Message;

/// <summary>Host to leader: a step or a job of this role threw, and the role starts blank again.</summary>
/// <param name="Role">The role.</param>
/// <param name="Reason">The exception's message.</param>
/// <param name="Details">Its type and stack, as text, because no exception crosses between processes.</param>
internal sealed record Crashed(Address Role, string Reason, string Details = "") : Message;

/// <summary>The answer to a reminder: the sender is alive, and is either at work or waits for another party.</summary>
internal sealed record Working(Address? WaitingFor) : Message;

/// <summary>Coordinator or plant to leader: the task cannot be finished.</summary>
/// <param name="Serial">That of the task.</param>
/// <param name="Culprit">The party that has fallen silent; null if the reason names another cause.</param>
/// <param name="Reason">What went wrong.</param>
internal sealed record GaveUp(int Serial, Address? Culprit, string Reason) : Message;
