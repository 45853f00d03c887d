using ActorControl.Models;

namespace ActorControl.Actors;

/// <summary>The PEM files for mutual TLS.</summary>
/// <param name="Certificate">This process's certificate.</param>
/// <param name="Key">Its private key, unencrypted.</param>
/// <param name="Authority">The certificate of the authority that must have signed every process's certificate.</param>
public sealed record TlsFiles(string Certificate, string Key, string Authority);

/// <summary>
/// How one process of a cluster is reached. Any address but loopback needs <see cref="Tls"/> or <see cref="Insecure"/>.
/// </summary>
public sealed record NetworkOptions
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(30);

    /// <summary>The HOST:PORT to listen on. Port 0 takes a free one.</summary>
    public string Listen { get; init; } = "127.0.0.1:0";

    /// <summary>
    /// The HOST:PORT that the others dial, if address translation makes it differ from <see cref="Listen"/>.
    /// </summary>
    public string? Advertise { get; init; }

    /// <summary>The files for mutual TLS, or null for plain TCP.</summary>
    public TlsFiles? Tls { get; init; }

    /// <summary>
    /// Allows plain TCP beyond loopback, where anyone who reaches the port can read the model and join the run.
    /// </summary>
    public bool Insecure { get; init; }

    internal Endpoint Bound => Endpoint.Parse(Listen, "--listen");

    internal Endpoint Public => Advertise is null ? Bound : Endpoint.Parse(Advertise, "--advertise");

    internal ImmutableArray<Endpoint> Endpoints => [Bound, Public];

    internal static void ValidateWait(TimeSpan wait)
    {
        if (wait <= TimeSpan.Zero || wait > LongestWait)
        {
            throw new InputException("--wait must be a positive time of at most 30 days.");
        }
    }

    internal void Validate()
    {
        if (Tls is not null && Insecure)
        {
            throw new InputException("--insecure contradicts --certificate. Give one of them.");
        }

        RequireProtection(Bound);
        RequireProtection(Public);
        if (Public.IsWildcard)
        {
            throw new InputException(
                $"Other machines cannot dial {Public}. " +
                "Listen on this machine's own address, or name it with --advertise.");
        }
    }

    internal void RequireProtection(Endpoint endpoint)
    {
        if (!endpoint.IsLoopback && Tls is null && !Insecure)
        {
            throw new InputException(
                $"{endpoint} is not a loopback address, so it needs mutual TLS: " +
                "give --certificate, --key and --authority. " +
                "On a network that you trust, --insecure does without.");
        }
    }
}
