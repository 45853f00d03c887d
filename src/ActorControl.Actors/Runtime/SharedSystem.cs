using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>Lets several runs use one actor system, as starting one takes longer than most small runs.</summary>
internal static class SharedSystem
{
    /// <summary>Gives the work options with a system in them, unless they name a system or a cluster already.</summary>
    public static async Task<T> UseAsync<T>(HostOptions options, Func<HostOptions, Task<T>> work)
    {
        if (options is not { ActorSystem: null, Cluster: null })
        {
            return await work(options).ConfigureAwait(false);
        }

        var system = ActorSystem.Create(AkkaSettings.SystemName, AkkaSettings.Local);
        try
        {
            return await work(options with { ActorSystem = system }).ConfigureAwait(false);
        }
        finally
        {
            await system.Terminate().ConfigureAwait(false);
        }
    }
}
