using ActorControl.Protocol.Exploration;

namespace ActorControl.Protocol.Tests;

public sealed class RecoveryTests
{
    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    public void The_first_loss_of_each_kind_of_message_changes_nothing(string policy)
    {
        var model = Networks.Ring(4, [$"design.policy={policy}"]);
        var seen = new HashSet<string>();
        var run = new TestRun(model)
        {
            Tamper = post => post.Message is not JobResult && seen.Add(post.Message.Kind) ? null : post.Message,
        };

        Assert.Null(ResultComparison.FirstDifference(new TestRun(model).Finish(), run.Finish()));
        HashSet<string> kinds =
            ["Briefing", "BriefMe", "Update", "OfferMade", "Proposal", "Law", "Broadcast", "Halted"];
        Assert.Superset(kinds, seen);
    }

    [Theory]
    [InlineData("local", "Briefing")]
    [InlineData("local", "Update")]
    [InlineData("hurwitz", "Solve")]
    [InlineData("local", "Sample")]
    public void A_subsystem_that_falls_silent_is_named_and_not_the_neighbours_that_wait_for_it(
        string policy, string lastHeard)
    {
        var isDead = false;
        var run = new TestRun(Networks.Ring(4, [$"design.policy={policy}"]))
        {
            Tamper = post => post.To.Subsystem == 3 && (isDead |= post.Message.Kind == lastHeard) ? null : post.Message,
        };

        Assert.StartsWith("The run gave up on subsystem n3: it has not answered", run.Fail(), StringComparison.Ordinal);
        Assert.InRange(run.Ticks, run.Request.Retries.Patience, 1.1 * run.Request.Retries.Patience);
    }

    [Theory]
    [InlineData("coordinator", "the coordinator")]
    [InlineData("plant", "the plant")]
    [InlineData("group-0", "the group of subsystem n0")]
    public void Any_other_silent_party_is_named(string party, string name)
    {
        var run = new TestRun(Networks.Ring(3, ["design.policy=hurwitz"]))
        {
            Tamper = post => post.To.ToString() == party ? null : post.Message,
        };

        Assert.StartsWith($"The run gave up on {name}", run.Fail(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_subsystem_that_keeps_failing_is_named_with_its_error()
    {
        TestRun run = null!;
        run = new TestRun(Networks.Ring(3))
        {
            Tamper = post =>
            {
                if (post is not { Message: Proposal, From.Subsystem: 1 })
                {
                    return post.Message;
                }

                run.Restart(post.From);
                return new Crashed(post.From, "no memory");
            },
        };

        Assert.Equal("The run gave up on subsystem n1: it failed 5 times, last with \"no memory\".", run.Fail());
    }

    [Theory]
    [InlineData("local")]
    [InlineData("hurwitz")]
    public void Slow_jobs_are_neither_given_up_on_nor_started_twice(string policy)
    {
        var run = new TestRun(Networks.Ring(3, [$"design.policy={policy}"]), RunGoal.Design)
        {
            Duration = _ => 5 * new RetrySchedule().Patience,
        };

        Assert.True(run.Finish().Design.IsCertified);
        Assert.Equal((3, 3), (run.Jobs.OfType<SearchJob>().Count(), run.Jobs.OfType<SolveJob>().Count()));
    }

    [Fact]
    public void A_long_queue_of_slow_jobs_causes_no_storm_of_reminders()
    {
        const int Size = 300;
        var queued = 0;
        var run = new TestRun(Networks.Ring(Size), RunGoal.Lyapunov) { Duration = _ => 10 * ++queued };
        run.Finish();

        Assert.InRange(run.Log.Count(post => post.Message is Working), 1, Size / 2);
    }
}
