using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>
/// One subsystem: it watches its level, and designs and checks its law from its neighbours' messages.
/// </summary>
internal sealed class SubsystemActor(int index, LocalNode node)
    : ProtocolActor(Address.Of(index), new SubsystemRole(), node);
