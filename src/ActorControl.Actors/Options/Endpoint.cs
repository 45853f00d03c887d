using System.Globalization;
using System.Net;
using System.Net.Sockets;
using ActorControl.Models;

namespace ActorControl.Actors;

/// <summary>A host and a port in one spelling, because Akka compares addresses as text.</summary>
internal readonly record struct Endpoint(string Host, int Port)
{
    /// <summary>Decided from the text alone: a name may resolve to anything, so it never counts.</summary>
    public bool IsLoopback => IPAddress.TryParse(Host, out var ip) && IPAddress.IsLoopback(ip);

    public bool IsWildcard => Host is "0.0.0.0" or "[::]";

    public static Endpoint Parse(string text, string option)
    {
        var colon = text.LastIndexOf(':');
        return colon > 0
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            && Normalize(text[..colon]) is { } host
                ? new Endpoint(host, port)
                : throw new InputException($"{option} '{text}' is not HOST:PORT. Write, for example, 127.0.0.1:4053.");
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Host}:{Port}");

    private static string? Normalize(string host)
    {
        if (IPAddress.TryParse(host, out var ip))
        {
            var isVersion4 = ip.AddressFamily == AddressFamily.InterNetwork;
            return isVersion4 ? ip.ToString() : host.StartsWith('[') ? $"[{ip}]" : null;
        }

        return host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1"
            : Uri.CheckHostName(host) == UriHostNameType.Dns ? host.ToLowerInvariant()
            : null;
    }
}
