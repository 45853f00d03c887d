using System.Net;
using System.Net.Sockets;

namespace ActorControl.Cli.Tests;

/// <summary>
/// Loopback proxies through which a cluster's processes dial each other. Once cut, it swallows all traffic of the
/// process behind the first proxy. Each side's handshake has its address, which finds its connections whoever dialled.
/// </summary>
internal sealed class Switchboard : IDisposable
{
    private readonly List<TcpListener> _listeners = [];
    private volatile bool _isCut;

    /// <summary>Opens a proxy, and returns the options that put a process behind it.</summary>
    public string[] Open()
    {
        var (proxy, target) = (new TcpListener(IPAddress.Loopback, 0), FreePort());
        proxy.Start();
        _listeners.Add(proxy);
        _ = AcceptAsync(proxy, target);
        return ["--listen", $"127.0.0.1:{target}", "--advertise", proxy.LocalEndpoint.ToString()!];
    }

    public void Cut() => _isCut = true;

    public void Dispose() => _listeners.ForEach(listener => listener.Dispose());

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>The host and the port as Protobuf writes them in Akka's handshake.</summary>
    private byte[] VictimsAddress()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write("127.0.0.1\x18"u8);
        writer.Write7BitEncodedInt(((IPEndPoint)_listeners[0].LocalEndpoint).Port);
        return bytes.ToArray();
    }

    private async Task AcceptAsync(TcpListener proxy, int target)
    {
        while (true)
        {
            _ = ConnectAsync(await proxy.AcceptTcpClientAsync(), target);
        }
    }

    private async Task ConnectAsync(TcpClient accepted, int target)
    {
        using TcpClient caller = accepted, callee = new() { NoDelay = true };
        caller.NoDelay = true;
        await callee.ConnectAsync(IPAddress.Loopback, target);
        var isVictims = false;
        await Task.WhenAny(
            RelayAsync(caller.GetStream(), callee.GetStream()), RelayAsync(callee.GetStream(), caller.GetStream()));

        async Task RelayAsync(NetworkStream from, NetworkStream to)
        {
            var buffer = new byte[1 << 16];
            for (var isHandshake = true; await from.ReadAsync(buffer) is > 0 and var length; isHandshake = false)
            {
                isVictims |= isHandshake && buffer.AsSpan(0, length).IndexOf(VictimsAddress()) >= 0;
                if (!(isVictims && _isCut))
                {
                    await to.WriteAsync(buffer.AsMemory(0, length));
                }
            }
        }
    }
}
