using ActorControl.Models;
using ActorControl.Protocol;
using Microsoft.Extensions.Logging;

namespace ActorControl.Actors;

/// <summary>The settings of a <see cref="Worker"/>.</summary>
public sealed record WorkerOptions
{
    /// <summary>The HOST:PORT of the main process, spelled as that process spells it.</summary>
    public required string Join { get; init; }

    /// <summary>Where the worker listens, and whom it trusts.</summary>
    public NetworkOptions Network { get; init; } = new();

    /// <summary>The number of solver threads.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How long to wait for the main process, which may start later.</summary>
    public TimeSpan JoinTimeout { get; init; } = TimeSpan.FromMinutes(30);

    /// <inheritdoc cref="HostOptions.LoggerFactory"/>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <inheritdoc cref="HostOptions.Variant"/>
    internal Func<Address, IRole, IRole>? Variant { get; init; }

    internal Endpoint Main => Endpoint.Parse(Join, "--join");

    internal void Validate()
    {
        SolverPool.Validate(Threads);
        NetworkOptions.ValidateWait(JoinTimeout);
        Network.Validate();
        Network.RequireProtection(Main);
        if (Main.Port == 0)
        {
            throw new InputException($"--join {Join}: give the port on which the main process listens.");
        }

        if (Network.Endpoints.Contains(Main))
        {
            throw new InputException($"--join {Join} is this worker's own address. Give that of the main process.");
        }
    }
}
