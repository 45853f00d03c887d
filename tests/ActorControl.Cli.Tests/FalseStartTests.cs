using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests;

/// <summary>Equations with no input, each with a start that returns and one that is known not to.</summary>
public sealed class FalseStartTests : IDisposable
{
    private static readonly (string Trap, string Rate, double Near, double Far)[] Traps =
    [
        ("past the next equilibrium of a sine", "-sin(x)", 2, 3.2),
        ("beyond a bump of width 1e-9", "-x + 2*exp(-((x - 0.7310001)/1e-9)^2)", 0.5, 1),
        ("beyond a pole", "-x + 1e-9*x/(x - 0.8)", 0.5, 1),
        ("among the equilibria of a fast ripple", "-x + 2*x^2*sin(1e6*x)", 0.3, 1),
        ("on its way out of a root's domain", "-x*(1 + x)*2 + 0.001*(sqrt(1.5 + x) - sqrt(1.5))", -0.5, -1.2),
        ("where only the Taylor series is stable", "-x + 10*x*exp(-1/(x^2 + 0.001))", 0.3, 1),
        ("past a kink", "-x + 3*max(0, x - 0.5)", 0.4, 0.8),
        ("past a kink that only one side has", "-x - 2*abs(x + 1) + 2*(x + 1)", -0.5, -1.5),
    ];

    private readonly Scratch _scratch = new();

    public static IEnumerable<object[]> Cases =>
        from trap in Traps
        from policy in Enum.GetValues<Policy>()
        select new object[] { trap.Trap, policy.Name() };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_start_that_does_not_return_is_never_certified_though_a_near_one_is(string trap, string policy)
    {
        var (_, rate, near, far) = Traps.Single(each => each.Trap == trap);
        var folder = new ResultFolder(_scratch.Root) { Threads = 1 };

        folder.Save(await new Designer().DesignAsync(Model(rate, near, policy)));
        var trapped = await new Designer().SimulateAsync(Model(rate, far, policy));

        Assert.Empty(folder.Verify(Model(rate, near, policy)).Failures);
        Assert.False(folder.Verify(Model(rate, far, policy)).Holds);
        Assert.False(trapped.Design.IsCertified);
    }

    [Theory]
    [InlineData("1 - sqrt(1 + x)", -1.5, "sqrt(-0.5) is not defined")]
    [InlineData("-log(1 + x)", -1, "log(0) is not defined")]
    [InlineData("1/(1 + x) - 1", -1, "division by zero")]
    public void A_start_outside_a_functions_domain_is_bad_input(string rate, double start, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Model(rate, start, "local")).Message);

    public void Dispose() => _scratch.Dispose();

    private static NetworkModel Model(string rate, double start, string policy) => new ModelBuilder()
        .Subsystem("trapped", s => s.State("x", rate))
        .Subsystem("follower", s => s.State("y", "-y + 0.5*tanh(x)").Control("y"))
        .Initial("x", start)
        .Set("design.policy", policy)
        .Set("design.max-rounds", 12)
        .Set("simulation.duration", 1e-3)
        .Build();
}
