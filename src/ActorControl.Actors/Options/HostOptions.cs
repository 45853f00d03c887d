using ActorControl.Control.Coordination;
using ActorControl.Models;
using ActorControl.Protocol;
using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace ActorControl.Actors;

/// <summary>Where and how the actors run. Only <see cref="Coordination"/> can change a design.</summary>
public sealed record HostOptions
{
    /// <summary>
    /// The number of solver threads in this process. Spawned workers divide the same number among them.
    /// </summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The faults to inject into the actors.</summary>
    public FaultKinds Faults { get; init; }

    /// <summary>Decides which messages the faults hit.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The strategy of the negotiated policy, or null for the built-in one.</summary>
    public ICoordinationPolicy? Coordination { get; init; }

    /// <summary>
    /// The caller's own actor system, or null to start a private one. It needs no settings, may host several runs at
    /// once, and is left running with none of the run's actors in it.
    /// </summary>
    public ActorSystem? ActorSystem { get; init; }

    /// <summary>The workers that host the subsystems, or null to host them in this process.</summary>
    public ClusterOptions? Cluster { get; init; }

    /// <summary>Receives one sentence for each worker that joins, is refused or is lost.</summary>
    public IProgress<string>? Notices { get; init; }

    /// <summary>
    /// Where to log, or null for nowhere. Information has phases, reminders, restarts and Akka's own log, unless the
    /// actor system is the caller's. Debug adds the solver's iterations, and Trace every message.
    /// </summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <summary>
    /// Given an address and its production role, returns the role to run there. It is how tests script the actors.
    /// </summary>
    internal Func<Address, IRole, IRole>? Variant { get; init; }

    internal void Validate()
    {
        SolverPool.Validate(Threads);
        if (Cluster is not null && ActorSystem is not null)
        {
            throw new InputException("A cluster needs an actor system of its own. Set either ActorSystem or Cluster.");
        }

        Cluster?.Validate();
    }
}
