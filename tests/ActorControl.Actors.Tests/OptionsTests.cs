using ActorControl.Models;

namespace ActorControl.Actors.Tests;

/// <summary>Validation alone: no test here opens a socket.</summary>
public sealed class OptionsTests
{
    private static readonly TlsFiles Tls = new("node.pem", "node.key", "authority.pem");

    [Theory]
    [InlineData("127.0.0.1:4053", "127.0.0.1:4053")]
    [InlineData("LocalHost:1", "127.0.0.1:1")]
    [InlineData("[0:0:0:0:0:0:0:1]:80", "[::1]:80")]
    public void Loopback_needs_no_protection_and_has_one_spelling(string listen, string spelling)
    {
        var network = new NetworkOptions { Listen = listen };

        network.Validate();

        Assert.Equal(spelling, network.Public.ToString());
    }

    [Theory]
    [InlineData("192.0.2.1:4053")]
    [InlineData("[2001:db8::1]:4053")]
    [InlineData("worker.example:4053")]
    [InlineData("127.0.0.1.example:4053")]
    public void Any_other_address_needs_tls_or_insecure(string address)
    {
        AssertRefused("needs mutual TLS", new NetworkOptions { Listen = address }.Validate);
        AssertRefused("needs mutual TLS", new NetworkOptions { Advertise = address }.Validate);
        AssertRefused("needs mutual TLS", new WorkerOptions { Join = address }.Validate);
        new NetworkOptions { Listen = address, Tls = Tls }.Validate();
        new NetworkOptions { Listen = address, Insecure = true }.Validate();
    }

    [Fact]
    public void Listening_on_every_interface_needs_protection_and_an_address_to_dial()
    {
        AssertRefused(
            "needs mutual TLS", new NetworkOptions { Listen = "0.0.0.0:1", Advertise = "127.0.0.1:1" }.Validate);
        AssertRefused("--advertise", new NetworkOptions { Listen = "0.0.0.0:1", Insecure = true }.Validate);
    }

    [Theory]
    [InlineData("")]
    [InlineData("4053")]
    [InlineData(":4053")]
    [InlineData("127.0.0.1:")]
    [InlineData("127.0.0.1:65536")]
    [InlineData("127.0.0.1:-1")]
    [InlineData("::1:4053")]
    [InlineData("a\"b:1")]
    [InlineData("akka.tcp://127.0.0.1:1")]
    public void A_malformed_address_is_quoted_in_the_error(string listen) =>
        AssertRefused($"--listen '{listen}' is not HOST:PORT", new NetworkOptions { Listen = listen }.Validate);

    [Fact]
    public void Contradictory_and_impossible_options_are_named()
    {
        var remote = new NetworkOptions { Listen = "192.0.2.1:1", Insecure = true };
        AssertRefused("--threads", new HostOptions { Threads = 0 }.Validate);
        AssertRefused("--nodes", new ClusterOptions { Workers = 0 }.Validate);
        AssertRefused("--spawn", new ClusterOptions { Workers = 1000, SpawnCommand = ["x"] }.Validate);
        AssertRefused("--spawn", new ClusterOptions { Workers = 1, SpawnCommand = ["x"], Network = remote }.Validate);
        AssertRefused("--wait", new ClusterOptions { Workers = 1, JoinTimeout = TimeSpan.Zero }.Validate);
        AssertRefused("--insecure", new NetworkOptions { Tls = Tls, Insecure = true }.Validate);
        AssertRefused("give the port", new WorkerOptions { Join = "127.0.0.1:0" }.Validate);
        AssertRefused(
            "own address",
            new WorkerOptions { Join = "localhost:1", Network = new() { Listen = "127.0.0.1:1" } }.Validate);
    }

    [Fact]
    public void A_missing_certificate_is_named() => AssertRefused("node.pem", () => MutualTls.Load(Tls));

    private static void AssertRefused(string words, Action validate) =>
        Assert.Contains(words, Assert.Throws<InputException>(validate).Message, StringComparison.Ordinal);
}
