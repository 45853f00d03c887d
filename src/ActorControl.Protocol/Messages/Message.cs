namespace ActorControl.Protocol;

/// <summary>Anything that a role receives. Messages are immutable, and receiving one twice does no harm.</summary>
public abstract record Message
{
    /// <summary>The name of its type, such as <c>Solve</c> or <c>OfferMade</c>.</summary>
    public string Kind => GetType().Name;
}

/// <summary>Host to plant and coordinator, at a steady rate: the only sign that time passes.</summary>
public sealed record Tick : Message;

/// <summary>Host to plant, once: begin the run.</summary>
internal sealed record Start : Message;

/// <summary>Host to plant: a step or a job of this role threw, and the role starts blank again.</summary>
internal sealed record Crashed(Address Role, string Reason) : Message;

/// <summary>The answer to a reminder: the sender is alive, and is either at work or waits for a neighbour's offer.</summary>
internal sealed record Working(int? WaitingFor) : Message;
