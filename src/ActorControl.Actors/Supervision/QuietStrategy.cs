using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>
/// Decides for each failed child alone, by who it is and how it failed, and writes nothing to the system's log.
/// </summary>
internal sealed class QuietStrategy(Func<IActorRef, Exception, Directive> decide)
    : OneForOneStrategy(maxNrOfRetries: -1, withinTimeMilliseconds: -1, DefaultDecider, loggingEnabled: false)
{
    protected override Directive Handle(IActorRef child, Exception exception) => decide(child, exception);
}
