using System.CommandLine;
using ActorControl.Actors;
using ActorControl.Models;

namespace ActorControl.Cli;

/// <summary>
/// How a process of a cluster is reached and whom it trusts: the same options for the main process and a worker.
/// </summary>
internal sealed class ConnectionOptions
{
    private readonly Option<string?> _listen = Values.Text(
        "--listen", "HOST:PORT", "The address to listen on. Default: a free port on loopback.");
    private readonly Option<string?> _advertise = Values.Text(
        "--advertise", "HOST:PORT", "The address that the others dial, if it differs.");
    private readonly Option<string?> _certificate = Values.Text(
        "--certificate", "PEM", "This process's certificate, for mutual TLS.");
    private readonly Option<string?> _key = Values.Text("--key", "PEM", "The certificate's private key.");
    private readonly Option<string?> _authority = Values.Text(
        "--authority", "PEM", "The authority that signed every process's certificate.");
    private readonly Option<bool> _insecure = new("--insecure")
    {
        Description = "Allows addresses beyond loopback without TLS.",
    };
    private readonly Option<int?> _wait = Values.Whole(
        "--wait", "How long to wait for the other processes.", 1, helpName: "SECONDS");

    public ConnectionOptions(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [_listen, _advertise, _certificate, _key, _authority, _insecure, _wait];

    /// <summary>The name of one of these options that was given, if any was.</summary>
    public string? AnyGiven(ParseResult parsed) =>
        All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })?.Name;

    public bool Listens(ParseResult parsed) => parsed.GetValue(_listen) is not null;

    public TimeSpan? Wait(ParseResult parsed) =>
        parsed.GetValue(_wait) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    public NetworkOptions Read(ParseResult parsed)
    {
        var network = new NetworkOptions
        {
            Advertise = parsed.GetValue(_advertise),
            Insecure = parsed.GetValue(_insecure),
            Tls = (parsed.GetValue(_certificate), parsed.GetValue(_key), parsed.GetValue(_authority)) switch
            {
                (null, null, null) => null,
                ({ } certificate, { } key, { } authority) => new TlsFiles(certificate, key, authority),
                _ => throw new InputException("Mutual TLS needs all three of --certificate, --key and --authority."),
            },
        };
        return network with { Listen = parsed.GetValue(_listen) ?? network.Listen };
    }
}
