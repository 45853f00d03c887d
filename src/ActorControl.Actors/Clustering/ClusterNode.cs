using System.Net.Sockets;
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
    public const string EndedItself = "Akka shut this process's actors down. Run again with --verbose to see why.";

    /// <summary>
    /// Messages are read by position and results must repeat exactly, so all processes must be the same build.
    /// </summary>
    public static string Version { get; } =
        typeof(ClusterNode).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static ActorSystem Start(NetworkOptions network, ILoggerFactory? loggers)
    {
        var tls = network.Tls is { } files ? MutualTls.Load(files) : null;
        var setup = LogBridgeActor.SetUp(Transport(network).WithFallback(AkkaSettings.Clustered), loggers);
        try
        {
            var system = ActorSystem.Create(AkkaSettings.SystemName, tls is null ? setup : setup.And(tls.Setup));
            SpendCoordinatedShutdown(system);
            tls?.Refused += system.EventStream.Publish;
            return system;
        }
        catch (Exception exception) when (exception is AggregateException or RemoteTransportException)
        {
            // The base of an aggregate is its first exception of another kind, and not yet the root cause.
            var cause = exception.GetBaseException().GetBaseException();
            var isTaken = cause is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse };
            var why = isTaken ? "the port is taken, as the address is already in use" : cause.Message.TrimEnd('.');
            throw new InputException(
                $"Cannot listen on {network.Bound}: {why}. " +
                "Give --listen a free port on an address of this machine.");
        }
    }

    public static NodeAddress AddressOf(Endpoint endpoint, NodeAddress self) =>
        self.WithHost(endpoint.Host).WithPort(endpoint.Port);

    public static string HostAndPort(this NodeAddress address) =>
        new Endpoint(address.Host!, address.Port!.Value).ToString();

    /// <summary>
    /// Akka answers a failed TLS handshake on a connection that it dialled by leaving the cluster and ending the
    /// system, so whatever takes over a dead worker's port could end a run. No setting prevents that, but the shutdown
    /// runs only once: here it is spent on its last phase, which the settings leave empty.
    /// </summary>
    private static void SpendCoordinatedShutdown(ActorSystem system) => _ = CoordinatedShutdown.Get(system)
        .Run(new DisarmedAtStart(), fromPhase: CoordinatedShutdown.PhaseActorSystemTerminate);

    private static Config Transport(NetworkOptions network) => FormattableString.Invariant($$"""
        akka.remote.dot-netty.tcp {
          hostname = "{{network.Bound.Host}}"
          port = {{network.Bound.Port}}
          public-hostname = "{{network.Public.Host}}"
          public-port = {{network.Public.Port}}
          enable-ssl = {{(network.Tls is null ? "off" : "on")}}
        }
        """);

    private sealed class DisarmedAtStart : CoordinatedShutdown.Reason
    {
        public override int ExitCode => 0;
    }
}
