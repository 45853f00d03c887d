using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>
/// An actor system that starts and stops beside its owner's other work, and serves any number of runs. Starting one
/// takes longer than most small runs. There is none if the options name a system or a cluster already.
/// </summary>
internal sealed class SharedSystem(HostOptions options) : IAsyncDisposable
{
    private readonly Task<ActorSystem>? _starting =
        options is { ActorSystem: null, Cluster: null } ? Task.Run(() => ActorHost.StartSystem(options)) : null;

    private Task? _stopping;

    /// <summary>The options for a run, once the system has started.</summary>
    public async Task<HostOptions> HostAsync() =>
        _starting is null ? options : options with { ActorSystem = await _starting.ConfigureAwait(false) };

    /// <summary>Begins to stop the system. Disposal waits for the end of that.</summary>
    public void BeginToStop() => _stopping ??= Task.Run(StopAsync);

    public ValueTask DisposeAsync() => new(_stopping ??= StopAsync());

    private async Task StopAsync()
    {
        if (_starting is not null)
        {
            var system = await _starting.ConfigureAwait(false);
            await system.Terminate().ConfigureAwait(false);
        }
    }
}
