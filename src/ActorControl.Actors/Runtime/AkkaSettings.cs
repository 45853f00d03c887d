using Akka.Configuration;

namespace ActorControl.Actors;

/// <summary>The embedded files of config/.</summary>
internal static class AkkaSettings
{
    public const string SystemName = "actor-control";

    public static Config Local => Load("akka.conf");

    public static Config Logging => Load("logging.conf");

    public static Config Serializing => Load("wire.conf").WithFallback(Local);

    public static Config Clustered => Load("cluster.conf").WithFallback(Serializing);

    private static Config Load(string name) => ConfigurationFactory.FromResource(name, typeof(AkkaSettings).Assembly);
}
