using ActorControl.Models;

namespace ActorControl.Actors;

/// <summary>The workers of a run. The plant and the coordinator stay in the main process.</summary>
public sealed record ClusterOptions
{
    private const int MaxSpawned = 64;
    private const int MaxWorkers = 1000;

    /// <summary>How many workers the run waits for.</summary>
    public required int Workers { get; init; }

    /// <summary>
    /// The program and first arguments that start <c>actor-control</c>, if this process is to spawn the workers;
    /// <c>node</c> and its options are appended. Empty to wait for workers that someone else starts.
    /// </summary>
    public ImmutableArray<string> SpawnCommand { get; init; } = [];

    /// <summary>Where the main process listens, and whom it trusts.</summary>
    public NetworkOptions Network { get; init; } = new();

    /// <summary>How long to wait for the workers.</summary>
    public TimeSpan JoinTimeout { get; init; } = TimeSpan.FromMinutes(5);

    internal bool Spawns => !SpawnCommand.IsDefaultOrEmpty;

    internal void Validate()
    {
        var (option, most) = Spawns ? ("--spawn", MaxSpawned) : ("--nodes", MaxWorkers);
        if (Workers < 1 || Workers > most)
        {
            throw new InputException($"{option} must be between 1 and {most}.");
        }

        NetworkOptions.ValidateWait(JoinTimeout);
        Network.Validate();
        if (Spawns && !Network.Endpoints.All(endpoint => endpoint.IsLoopback))
        {
            throw new InputException(
                "--spawn keeps its workers on loopback. For other machines use --listen with --nodes.");
        }
    }
}
