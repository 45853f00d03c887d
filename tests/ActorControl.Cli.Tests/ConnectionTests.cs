using System.Net;
using System.Net.Sockets;
using ActorControl.Tests;
using static ActorControl.Cli.Tests.Invocation;

namespace ActorControl.Cli.Tests;

/// <summary>Ports and certificates, on loopback.</summary>
public sealed class ConnectionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string[] Design => ["design", "cases/networks/unstable-alone.json", "--out", _scratch["out"]];

    [Fact]
    public async Task A_run_outlives_a_failed_handshake_at_the_address_of_a_dead_worker()
    {
        var tls = Authority.NewOptions(_scratch, "ours");
        using var main = new Child([.. Design, "--listen", "127.0.0.1:0", "--nodes", "2", .. tls]);
        string[] join = ["node", "--join", await main.Says(@"Waiting on (\S+)"), .. tls];
        using var victim = new Child(join);
        var address = IPEndPoint.Parse(await main.Says(@"Worker (\S+) \(process"));
        await victim.KillAsync();

        using var usurper = new TcpListener(address);
        usurper.Start();
        using (var caller = await usurper.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromMinutes(2)))
        {
            await caller.GetStream().WriteAsync("This is not TLS."u8.ToArray());
            await main.Says("stopped answering");
        }

        await Task.WhenAll(Expect(0, join), Expect(0, join), main.ExitsWith(0));
    }

    [Fact]
    public async Task A_port_is_refused_while_a_run_listens_on_it_and_binds_at_once_afterwards()
    {
        using var first = new Child([.. Design, "--listen", "127.0.0.1:0", "--nodes", "1"]);
        var address = await first.Says(@"Waiting on (\S+)");
        string[] again = [.. Design, "--listen", address, "--nodes", "1", "--wait", "1"];

        // The connection outlives the process, and keeps its port in TIME_WAIT or FIN_WAIT.
        using var client = new TcpClient();
        await client.ConnectAsync(IPEndPoint.Parse(address));
        Assert.Contains("the port is taken", (await Expect(2, again)).Errors);
        await first.KillAsync();

        Assert.Contains("Only 0 of 1 workers joined", (await Expect(3, again)).Errors);
    }

    [Theory]
    [InlineData(false, true, 2, "must hold the root too. Append the certificate of 'CN=root'")]
    [InlineData(true, false, 2, "but by 'CN=middle'")]
    [InlineData(true, true, 3, "Waiting on")]
    public async Task An_authority_file_must_hold_the_whole_chain(bool hasRoot, bool hasMiddle, int code, string words)
    {
        var (root, middle, certificate, key) = Authority.NewChain();
        string[] tls =
        [
            "--certificate", _scratch.Write("own.pem", certificate), "--key", _scratch.Write("own.key", key),
            "--authority", _scratch.Write("all.pem", $"{(hasMiddle ? middle : "")}\n{(hasRoot ? root : "")}"),
        ];

        var run = await Expect(code, [.. Design, "--listen", "127.0.0.1:0", "--nodes", "1", "--wait", "1", .. tls]);

        Assert.Contains(words, run.Errors);
    }

    public void Dispose() => _scratch.Dispose();
}
