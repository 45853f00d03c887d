using System.Reflection;
using ActorControl.Models;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote;
using Microsoft.Extensions.Logging;

namespace ActorControl.Actors;

/// <summary>Starts the actor system of the main process or of a worker.</summary>
internal static class ClusterNode
{
    /// <summary>Messages are read by position and results must repeat exactly, so all processes must be the same build.</summary>
    public static string Version { get; } =
        typeof(ClusterNode).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static ActorSystem Start(NetworkOptions network, ILoggerFactory? loggers)
    {
        var tls = network.Tls is { } files ? MutualTls.Load(files) : null;
        var setup = LogBridgeActor.SetUp(Transport(network).WithFallback(AkkaSettings.Clustered), loggers);
        try
        {
            var system = ActorSystem.Create(AkkaSettings.SystemName, tls is null ? setup : setup.And(tls.Setup));
            tls?.Refused += system.EventStream.Publish;
            return system;
        }
        catch (Exception exception) when (exception is AggregateException or RemoteTransportException)
        {
            throw new InputException(
                $"Cannot listen on {network.Bound}: {exception.GetBaseException().Message.TrimEnd('.')}. " +
                "Give --listen a free port on an address of this machine.");
        }
    }

    public static NodeAddress AddressOf(Endpoint endpoint, NodeAddress self) => self.WithHost(endpoint.Host).WithPort(endpoint.Port);

    public static string HostAndPort(this NodeAddress address) => new Endpoint(address.Host!, address.Port!.Value).ToString();

    private static Config Transport(NetworkOptions network) => FormattableString.Invariant($$"""
        akka.remote.dot-netty.tcp {
          hostname = "{{network.Bound.Host}}"
          port = {{network.Bound.Port}}
          public-hostname = "{{network.Public.Host}}"
          public-port = {{network.Public.Port}}
          enable-ssl = {{(network.Tls is null ? "off" : "on")}}
        }
        """);
}
