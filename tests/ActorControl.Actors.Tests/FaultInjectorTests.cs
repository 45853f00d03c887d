using ActorControl.Protocol;

namespace ActorControl.Actors.Tests;

public sealed class FaultInjectorTests : PatientTestKit
{
    private const int Sent = 2000;

    private readonly Counters _counters = new();

    [Theory]
    [InlineData(FaultKinds.Drop, -1)]
    [InlineData(FaultKinds.Duplicate, 1)]
    [InlineData(FaultKinds.Reorder, 0)]
    public void Each_counted_fault_really_happens(FaultKinds kind, int extraCopies)
    {
        var faults = Inject(kind, seed: 1, Address.Of(0));

        var serials = Serials(Sent + (extraCopies * faults));

        Assert.InRange(faults, 5, FaultInjector.MostPerType);
        Assert.Equal(kind == FaultKinds.Drop ? Sent - faults : Sent, serials.Distinct().Count());
        Assert.Equal(kind == FaultKinds.Drop, serials.SequenceEqual(serials.Order()));
    }

    [Fact]
    public void The_seed_decides_which_messages_are_hit_and_late_ones_are_too()
    {
        int[] Lost(int seed) =>
            [.. Enumerable.Range(0, Sent).Except(Serials(Sent - Inject(FaultKinds.Drop, seed, Address.Of(0))))];

        var lost = Lost(1);

        Assert.Equal(lost, Lost(1));
        Assert.NotEqual(lost, Lost(2));
        Assert.Contains(lost, serial => serial > 100);
    }

    [Fact]
    public void Crashes_hit_subsystems_and_their_supervisors()
    {
        var crashes = Inject(FaultKinds.Crash, seed: 1, Address.Of(0));

        var takesGroup = ReceiveN(Sent).OfType<Throw>()
            .Select(order => ((InjectedCrashException)order.Exception).TakesGroup).ToList();

        Assert.Equal(crashes, takesGroup.Count);
        Assert.Equal([false, true], takesGroup.Distinct().Order());
    }

    [Fact]
    public void Crashes_hit_the_coordinator_twice_and_the_plant_never()
    {
        Assert.Equal(2, Inject(FaultKinds.Crash, seed: 1, Address.Coordinator));
        Assert.Equal(0, Inject(FaultKinds.Crash, seed: 1, Address.Plant));
    }

    private int Inject(FaultKinds kind, int seed, Address to)
    {
        var before = _counters.Read().Faults.Sum();
        var injector = new FaultInjector(kind, seed, Sys.Scheduler, _counters);
        for (var serial = 0; serial < Sent; serial++)
        {
            injector.Deliver(new Envelope(Address.Of(1), to, new Reading(serial, false)), TestActor);
        }

        return (int)(_counters.Read().Faults.Sum() - before);
    }

    private List<int> Serials(int count) =>
        [.. ReceiveN(count).Cast<Envelope>().Select(envelope => ((Reading)envelope.Message).Serial)];
}
