using ActorControl.Control.Coordination;
using ActorControl.Control.Tests.Design;

namespace ActorControl.Control.Tests.Coordination;

public class NegotiationTests
{
    private const string Negotiated = "design.policy=negotiated";

    [Theory]
    [InlineData("van-der-pol-9", 0.36)]
    [InlineData("spring-chain", 0.05)]
    [InlineData("spring-chain-weak", 0)]
    public void Negotiation_cuts_the_effort_to_a_share_of_the_local_policys(string name, double share)
    {
        var network = TestNetwork.Case(name, Negotiated);

        var design = network.Design();

        Assert.Empty(network.Check(design).Refutations);
        Assert.InRange(design.TotalEffort, 0, share * TestNetwork.Case(name).Design().TotalEffort);
    }

    [Fact]
    public void The_first_round_is_the_hurwitz_design()
    {
        var first = TestNetwork.Case("van-der-pol-9", Negotiated).Rounds().First();

        var hurwitz = TestNetwork.Case("van-der-pol-9", "design.policy=hurwitz").Solve();
        Assert.Equal(hurwitz.Select(o => o.Design.Effort), first.Select(o => o.Design.Effort));
    }

    [Theory]
    [InlineData("subsystems.s8.control-limit.y8=1.2")]
    [InlineData("subsystems.s1.controlled=[]")]
    public void Negotiation_rescues_a_network_that_starts_with_no_design(string weakness)
    {
        var network = TestNetwork.Case("van-der-pol-9", Negotiated, weakness, "design.max-control-degree=1");

        Assert.Contains(
            network.Solve(), outcome => outcome.Design.Failure is not null && outcome.Shortfall is > 0 and < 10);
        Assert.Empty(network.Check(network.Design()).Refutations);
    }

    [Fact]
    public void A_given_function_keeps_its_shape()
    {
        var network = TestNetwork.Case("limited-actuator", Negotiated, "design.max-rounds=5");
        var before = network.Problems();

        var after = network.Design().Subsystems;

        Assert.Equal(before[7].Own.Function, after[7].Lyapunov);
        Assert.NotEqual(before[0].Own.Function, after[0].Lyapunov);
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(7, 1)]
    [InlineData(7, 2)]
    [InlineData(2, 0)]
    [InlineData(6, 2)]
    public void A_sensitivity_is_the_derivative_of_the_effort(int steered, int coordinate)
    {
        const double Step = 0.05;
        var network = TestNetwork.Case("van-der-pol-9", Negotiated);
        Control.Design.LocalOutcome S8(double change) => network.Solve(
            [.. Enumerable.Range(0, 9).Select(i => new Steering([.. Enumerable.Range(0, 3).Select(k =>
                (k == 0 ? Step : 0) + (i == steered && k == coordinate ? change : 0))]))])[7];

        var difference = (S8(Step).Design.Effort - S8(-Step).Design.Effort) / (2 * Step);

        var reported = S8(0).Sensitivities.Single(member => member.Subsystem == steered).Gradient[coordinate];
        Assert.Equal(difference, reported, 0.06 + (0.05 * Math.Abs(difference)));
    }
}
