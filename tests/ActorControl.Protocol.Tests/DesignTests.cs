using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol.Tests;

public sealed class DesignTests
{
    [Fact]
    public void The_nine_oscillators_get_the_known_bounds()
    {
        var request = Networks.Request("van-der-pol-9", RunGoal.Design);
        var result = new TestRun(request).Finish();

        Assert.True(result.Design.IsCertified);
        Assert.True(DesignChecker.Check(request.Model, result.Design, new ParallelOptions()).Holds);
        double[] known = [0.27, 0.03, 0, 0, 0.18, 0, 0.41, 2.93, 0.13];
        Assert.All(known.Zip(result.Design.Subsystems), pair => Assert.Equal(pair.First, pair.Second.Effort, 0.04));
        Assert.Equal([result.Design.TotalEffort], result.EffortByRound.ToArray());
    }

    [Fact]
    public void The_lyapunov_goal_searches_and_does_nothing_else()
    {
        var run = new TestRun(Networks.Ring(3), RunGoal.Lyapunov);

        Assert.Equal(3, run.Finish().Regions.Subsystems.Count(region => region.Failure is null));
        Assert.Equal([Phase.Lyapunov], run.Events.OfType<PhaseEntered>().Select(entered => entered.Phase));
    }

    [Fact]
    public void Stored_regions_skip_the_search_and_give_the_same_result()
    {
        var searched = new TestRun(Networks.Ring(3)).Finish();
        var run = new TestRun(new RunRequest(searched.Model, RunGoal.Simulate) { Regions = searched.Regions });

        Assert.Null(Exploration.ResultComparison.FirstDifference(searched, run.Finish()));
        Assert.Empty(run.Jobs.OfType<SearchJob>());
        Assert.DoesNotContain(run.Log, post => post.Message is BriefMe);
    }

    [Fact]
    public void A_redesign_returns_to_the_earlier_phases()
    {
        var run = new TestRun(Networks.Ring(3));
        run.Finish();

        Assert.Equal(
            [Phase.Lyapunov, Phase.Design, Phase.Verify, Phase.Simulate, Phase.Design, Phase.Verify, Phase.Simulate],
            run.Events.OfType<PhaseEntered>().Select(entered => entered.Phase));
    }

    [Theory]
    [InlineData("local")]
    [InlineData("negotiated")]
    public void Offers_travel_between_neighbours_only_and_samples_hold_only_own_states(string policy)
    {
        var model = Networks.Ring(6, [$"design.policy={policy}"]);
        var run = new TestRun(model);
        run.Finish();

        var offers = run.Log.Where(post => post.Message is OfferMade).ToList();
        Assert.NotEmpty(offers);
        Assert.All(offers, post => Assert.Contains(post.From.Code, model.Subsystems[post.To.Code].Neighbours));
        Assert.All(run.Log.Select(post => post.Message).OfType<Sample>(), sample => Assert.Single(sample.Deviations));
    }

    [Fact]
    public void In_a_second_design_nobody_solves_for_the_offers_of_the_first()
    {
        var run = new TestRun(Networks.Case("spring-chain"), RunGoal.Design);
        var size = run.Finish().Model.Subsystems.Length;

        Assert.Equal(2, run.Events.OfType<PhaseEntered>().Count(entered => entered.Phase == Phase.Design));
        Assert.Equal(2 * size, run.Jobs.OfType<SolveJob>().Count());
    }

    [Fact]
    public void A_second_design_ends_as_soon_as_it_has_lost_and_leaves_the_first()
    {
        var run = new TestRun(Networks.Case("spring-chain"), RunGoal.Design);
        var (kept, first) = (run.Finish(), new TestRun(Networks.Case("spring-chain", "design.policy=local")).Finish());

        Assert.True(kept.Design.IsCertified);
        Assert.Equal(first.Design.TotalEffort, kept.Design.TotalEffort);
        Assert.Single(run.Jobs.OfType<CheckNetworkJob>());
        Assert.InRange(run.Log.Count(post => post.Message is Proposal), 0, (2 * kept.Model.Subsystems.Length) - 1);
    }

    [Fact]
    public void A_local_design_takes_two_messages_a_subsystem_and_one_a_link_and_nobody_is_told_to_solve()
    {
        var regions = new TestRun(Networks.Ring(10), RunGoal.Lyapunov).Finish().Regions;
        var run = new TestRun(new RunRequest(Networks.Ring(10), RunGoal.Design) { Regions = regions });
        run.Finish();

        Assert.Equal(
            [KeyValuePair.Create("Briefing", 10), new("OfferMade", 20), new("Proposal", 10)],
            run.Log.Where(post => post.Message is not JobResult).CountBy(post => post.Message.Kind));
    }

    [Theory]
    [InlineData("local")]
    [InlineData("negotiated")]
    public void The_plant_gets_laws_and_readings_but_no_proof_and_sends_one_message_a_group(string policy)
    {
        var run = new TestRun(Networks.Ring(12, [$"design.policy={policy}"]));
        run.Finish();

        var toPlant = run.Log.Where(post => post.To == Address.Plant && post.Message is not JobResult).ToList();
        Assert.Equal(["Law", "Readings", "Release"], toPlant.Select(post => post.Message.Kind).Distinct().Order());
        Assert.All(toPlant.Where(post => post.Message is Law), post => Assert.NotNull(post.From.Subsystem));
        Assert.DoesNotContain(run.Log, post => post.From == Address.Plant && post.To.Subsystem is not null);
        Assert.All(run.Log.Select(post => post.Message).OfType<Broadcast>().CountBy(each => each.Serial), sent =>
            Assert.InRange(sent.Value, 1, 3));
    }

    [Fact]
    public void A_subsystem_without_a_design_leaves_every_entry_listed_and_nothing_installed()
    {
        var run = new TestRun(Networks.Request("weak-actuator", RunGoal.Simulate));
        var result = run.Finish();

        Assert.False(result.Design.IsCertified);
        Assert.Equal([7], Enumerable.Range(0, 9).Where(index => result.Design.Subsystems[index].Failure is not null));
        Assert.Empty(run.Events.OfType<LawsInstalled>().SelectMany(installed => installed.Laws));
        Assert.Null(result.ClosedLoop);
        Assert.NotNull(result.OpenLoop);
    }

    [Fact]
    public void A_subsystem_refutes_its_own_false_proof_and_sends_no_law()
    {
        var run = new TestRun(Networks.Ring(3, ["design.policy=hurwitz"]))
        {
            Tamper = post =>
                post is { Message: Solved { IsChecked: false, Outcome: var outcome } solved, From.Subsystem: 2 }
                ? solved with { Outcome = outcome with { Design = outcome.Design with { Control = [] } } }
                : post.Message,
        };
        var design = run.Finish().Design;

        Assert.False(design.IsCertified);
        Assert.IsType<DesignRefuted>(design.Subsystems[2].Failure);
        Assert.DoesNotContain(run.Log, post => post.Message is Law { Subsystem: 2 });
        Assert.Empty(run.Events.OfType<LawsInstalled>().SelectMany(installed => installed.Laws));
    }

    [Fact]
    public void A_proof_for_a_neighbours_wrong_level_is_refuted_although_every_key_is_right()
    {
        var run = new TestRun(Networks.Ring(3))
        {
            Tamper = post => post is { Message: OfferMade made, To.Subsystem: 2 }
                ? made with { Offer = made.Offer with { Level = 0.9 * made.Offer.Level } }
                : post.Message,
        };
        var design = run.Finish().Design;

        Assert.False(design.IsCertified);
        var claim = Assert.IsType<NetworkFailure.Refuted>(design.Failure).Claim;
        Assert.Contains("n2: its proof was checked for other functions or levels", claim, StringComparison.Ordinal);
    }

    [Fact]
    public void A_true_proof_for_a_level_below_the_start_is_refuted()
    {
        var run = new TestRun(Networks.Ring(3))
        {
            Tamper = post =>
                post.Message is Update update ? new Update(update.Basis with { Deviations = [0.19] }) : post.Message,
        };

        var claim = Assert.IsType<NetworkFailure.Refuted>(run.Finish().Design.Failure).Claim;
        Assert.Contains("above its level", claim, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("overlapping")]
    [InlineData("three-way-term")]
    [InlineData("linear")]
    public void Unusual_networks_are_certified_under_every_policy(string name) => Assert.All(
        Enum.GetValues<Policy>(),
        policy => Assert.True(
            new TestRun(Networks.Request(name, RunGoal.Design, $"design.policy={policy.Name()}", "design.max-rounds=3"))
                .Finish().Design.IsCertified));
}
