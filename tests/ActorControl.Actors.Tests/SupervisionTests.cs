using ActorControl.Protocol;
using Akka.Actor;
using Akka.TestKit;

namespace ActorControl.Actors.Tests;

/// <summary>
/// The real actors, playing roles that only count their messages, so that a restart shows as a count of 1.
/// </summary>
public sealed class SupervisionTests : PatientTestKit
{
    private static readonly Message Ask = new BriefMe();
    private static readonly Message FailInStep = new LawsWanted(0, []);
    private static readonly Message FailInJob = new Sample(0, 0, 0, []);
    private static readonly Message WorkUntilCancelled = new Sample(1, 0, 0, []);

    private readonly TestProbe _births;
    private readonly TestProbe _jobs;
    private readonly LocalNode _node;
    private readonly Task<RunFinished> _outcome;

    public SupervisionTests()
    {
        (_births, _jobs) = (CreateTestProbe(), CreateTestProbe());
        var model = Networks.Ring(6, "design.policy=hurwitz");
        IRole Script(Address at, IRole role) => at == Address.Leader ? Leader() : at.Group is null ? Counter() : role;
        var options = new HostOptions { Threads = 1, Variant = Script };
        var run = new Run(new RunRequest(model, RunGoal.Design), options, progress: null);
        _node = new LocalNode(Sys, run.Partition, options);
        _outcome = run.ExecuteAsync(Sys, _node, _node.Partition.Groups.Length, CancellationToken.None);
        ExpectMsg<Start>();
        _births.ReceiveN(7);
    }

    private Address Victim => Address.Of(_node.Partition.Groups[0][0]);

    private Address Sibling => Address.Of(_node.Partition.Groups[0][1]);

    private Address Stranger => Address.Of(_node.Partition.Groups[1][0]);

    [Fact]
    public void A_subsystem_whose_step_throws_restarts_alone_and_the_leader_is_told()
    {
        Assert.Equal([1, 1], Counts(Victim, Sibling));

        Send(Victim, FailInStep);

        ExpectCrash(Victim, "step");
        Assert.Equal([1, 2], Counts(Victim, Sibling));
        Assert.Equal(1, _node.Counters.Read().Restarts);
    }

    [Fact]
    public void A_subsystem_whose_job_throws_restarts_and_the_leader_is_told()
    {
        Send(Victim, FailInJob);

        ExpectCrash(Victim, "job");
        Assert.Equal([1], Counts(Victim));
    }

    [Fact]
    public void An_injected_crash_restarts_a_subsystem_and_is_not_held_against_it()
    {
        Assert.Equal([1], Counts(Victim));

        Crash(Victim, takesGroup: false);

        _births.ReceiveN(1);
        Assert.Equal([1], Counts(Victim));
    }

    [Fact]
    public void A_crashed_supervisor_restarts_with_its_own_subsystems_and_no_others()
    {
        Assert.Equal([1, 1, 1], Counts(Victim, Sibling, Stranger));

        Crash(Victim, takesGroup: true);

        _births.ReceiveN(2);
        Sys.ActorSelection("/user/*/group-0").Tell(new GroupReady(), TestActor);
        ExpectMsg<GroupReady>();
        Assert.Equal([1, 1, 2], Counts(Victim, Sibling, Stranger));
        Assert.Equal(3, _node.Counters.Read().Restarts);
    }

    [Fact]
    public void A_restart_cancels_the_jobs_of_the_old_role()
    {
        Send(Victim, WorkUntilCancelled);
        _jobs.ExpectMsg("started");

        Crash(Victim, takesGroup: false);

        _jobs.ExpectMsg("cancelled");
    }

    [Fact]
    public void A_coordinator_that_throws_restarts_and_the_leader_is_told()
    {
        Assert.Equal([1, 1], Counts(Address.Coordinator, Victim));

        Send(Address.Coordinator, FailInStep);

        ExpectCrash(Address.Coordinator, "step");
        Assert.Equal([1, 2], Counts(Address.Coordinator, Victim));
    }

    [Fact]
    public async Task A_leader_that_throws_ends_the_run()
    {
        Send(Address.Leader, FailInStep);

        var failure = await Assert.ThrowsAsync<RunFailedException>(() => _outcome);
        Assert.Equal("The actor 'leader' failed: leader", failure.Message);
    }

    [Fact]
    public async Task A_subsystem_that_cannot_be_made_ends_the_run()
    {
        var variant = Runs.Subsystems(_ => throw new InvalidOperationException("no role"));

        var failure = await Assert.ThrowsAsync<RunFailedException>(
            () => Runs.OnAsync(Sys, new(Networks.Ring(2), RunGoal.Design), variant));
        Assert.EndsWith("failed: no role", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_system_that_stops_under_a_run_ends_it_with_an_error()
    {
        await Sys.Terminate();

        await Assert.ThrowsAsync<RunFailedException>(() => _outcome);
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        _node.Dispose();
    }

    private void Send(Address to, Message message) => _node.Send(new Envelope(Address.Leader, to, message));

    private void ExpectCrash(Address role, string reason) =>
        ExpectMsg<Crashed>(
            crash => (crash.Role, crash.Reason) == (role, reason) && crash.Details.Contains(nameof(SupervisionTests)));

    private void Crash(Address subsystem, bool takesGroup) =>
        Sys.ActorSelection($"/user/*/*/{subsystem}").Tell(new Throw(new InjectedCrashException(takesGroup)));

    private int[] Counts(params Address[] roles) => Array.ConvertAll(roles, role =>
    {
        Send(role, Ask);
        return ExpectMsg<Reading>().Serial;
    });

    private ScriptedRole Leader() => new((_, message, _) =>
    {
        if (message == FailInStep)
        {
            throw new InvalidOperationException("leader");
        }

        if (message is not Tick)
        {
            TestActor.Tell(message);
        }
    });

    private ScriptedRole Counter()
    {
        _births.Ref.Tell("born");
        var count = 0;
        return new ScriptedRole((sender, message, effects) =>
        {
            count += message is Tick ? 0 : 1;
            if (message == Ask)
            {
                effects.Send(sender, new Reading(count, false));
            }
            else if (message is Sample)
            {
                effects.Jobs.Add(new ScriptedJob(
                    message == FailInJob ? _ => throw new InvalidOperationException("job") : AwaitCancellation));
            }
            else if (message == FailInStep)
            {
                throw new InvalidOperationException("step");
            }
        });
    }

    private void AwaitCancellation(ParallelOptions parallel)
    {
        using var cancelled = new ManualResetEventSlim();
        using var registration = parallel.CancellationToken.Register(cancelled.Set);
        _jobs.Ref.Tell("started");
        cancelled.Wait(CancellationToken.None);
        _jobs.Ref.Tell("cancelled");
    }
}
