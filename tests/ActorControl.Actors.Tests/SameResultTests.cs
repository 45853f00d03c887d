using System.Globalization;
using ActorControl.Protocol;

namespace ActorControl.Actors.Tests;

public sealed class SameResultTests
{
    /// <summary>Set ACTOR_CONTROL_FAULT_SEEDS for a longer search.</summary>
    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("ACTOR_CONTROL_FAULT_SEEDS") ?? "2", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData("local", "continuous")]
    [InlineData("hurwitz", "continuous")]
    [InlineData("negotiated", "continuous")]
    [InlineData("local", "sampled")]
    public async Task Threads_and_faults_change_nothing_but_the_statistics(string policy, string control)
    {
        var model = Networks.Case(
            "van-der-pol-9-disturbed", $"design.policy={policy}", $"simulation.control={control}",
            "design.max-rounds=4", "simulation.duration=16");
        var request = new RunRequest(model, RunGoal.Simulate);
        var expected = await ActorHost.RunAsync(request, new HostOptions { Threads = 1 });
        Assert.True(expected.Design.IsCertified);
        Assert.NotEmpty(expected.Design.Redesigns);

        Assert.Equal(
            expected.Content(), (await ActorHost.RunAsync(request, new HostOptions { Threads = 4 })).Content());
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var faulty = await ActorHost.RunAsync(
                request, new HostOptions { Threads = 2, Faults = FaultKinds.All, Seed = seed });

            Assert.Equal(expected.Content(), faulty.Content());
            var injected = faulty.Statistics.Faults.Where(kind => kind.Value > 0).Select(kind => kind.Key);
            Assert.Equal(["crash", "drop", "duplicate", "reorder"], injected);
            Assert.True(faulty.Statistics.Restarts > 0);
        }
    }
}
