using ActorControl.Protocol;
using ActorControl.Protocol.Exploration;

namespace ActorControl.Reporting.Tests;

public class StoredScheduleTests
{
    [Fact]
    public void A_schedule_stored_in_format_1_still_stalls_the_variant_that_it_was_found_for_and_not_the_protocol()
    {
        var trace = File.ReadAllText($"{StoredRun.Original}/schedule.json");
        Violation? Replay(ExplorationOptions options) => Explorer.Replay(StoredRun.Model(), trace, "schedule.json", options).Violation;

        Assert.Equal(ViolationKind.Progress, Replay(new() { Variant = (_, role) => new NeverResends(role) })?.Kind);
        Assert.Null(Replay(new()));
    }

    private sealed class NeverResends(IRole role) : IRole
    {
        public void Receive(Address sender, Message message, Effects effects)
        {
            if (message is not Tick)
            {
                role.Receive(sender, message, effects);
            }
        }
    }
}
