using ActorControl.Protocol;
using Akka.Actor;
using Akka.Event;

namespace ActorControl.Actors;

/// <summary>A message that never leaves its process, and that nobody misses once the run is over.</summary>
internal interface ILocalMessage : INoSerializationVerificationNeeded, IDeadLetterSuppression;

/// <summary>To a role from its own host: the start, a tick or the result of a job. No fault touches it.</summary>
internal sealed record FromHost(Message Message, int Cause = 0) : ILocalMessage;

/// <summary>
/// To a role: fail with this exception, from a job or from fault injection, so that the supervisor decides.
/// </summary>
internal sealed record Throw(Exception Exception) : ILocalMessage;

/// <summary>Role to run supervisor: an event, and when it happened.</summary>
internal sealed record Reported(RunEvent Event, long Timestamp) : ILocalMessage;

/// <summary>Run supervisor to group, and back once the group's subsystems can be reached.</summary>
internal sealed record GroupReady : ILocalMessage;

/// <summary>
/// To the run supervisor: stop. Akka's own stop message has no serializer, and is lost under <c>serialize-messages</c>.
/// </summary>
internal sealed record Halt : ILocalMessage;
