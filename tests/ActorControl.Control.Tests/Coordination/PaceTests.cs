using ActorControl.Control.Coordination;

namespace ActorControl.Control.Tests.Coordination;

/// <summary>
/// Negotiations on made-up efforts, each a function of its own subsystem's level and one shape coordinate.
/// </summary>
public class PaceTests
{
    private const int Many = 100, MaxRounds = 200;

    [Fact]
    public void Many_shapes_settle_within_a_percent_in_few_rounds()
    {
        var rounds = Negotiate(Many, (i, steering) => Bowl(i, steering));

        Assert.InRange(rounds.Count, 2, 20);
        Assert.InRange(rounds.Min(Total), Many, 1.01 * Many);
    }

    [Fact]
    public void A_subsystem_with_nothing_to_gain_is_not_moved()
    {
        var rounds = Negotiate(Many, (i, steering) => Bowl(i, steering, size: i == 0 ? 1e-4 : 1));

        Assert.All(rounds, round => Assert.Equal(rounds[0][0].Effort, round[0].Effort));
    }

    [Fact]
    public void A_leap_in_one_effort_does_not_spoil_the_others()
    {
        SubsystemReport WithCliff(int i, Steering steering) => i == 0 && steering[1] > 0.2
            ? Report(i, effort: 1000, byLevel: 0, byShape: 1e5)
            : Bowl(i, steering);

        var rounds = Negotiate(Many, WithCliff);

        Assert.Contains(rounds, round => round[0].Effort == 1000);
        Assert.InRange(rounds.Min(Total), Many, 1.02 * Many);
    }

    [Fact]
    public void Few_subsystems_a_failure_or_a_pull_on_the_levels_keep_the_patient_pace()
    {
        SubsystemReport[] many = [.. Enumerable.Range(0, Many).Select(i => Bowl(i, Steering.None))];
        var patient = Pace.For(many[..9]);

        Assert.NotEqual(patient, Pace.For(many));
        Assert.Equal(patient, Pace.For([many[0] with { IsFeasible = false }, .. many[1..]]));
        Assert.Equal(patient, Pace.For([Report(0, effort: 1, byLevel: -10, byShape: 0), .. many[1..]]));
        Assert.Equal(patient, Pace.For([.. many.Select((report, i) => report with { IsDisturbed = i < 9 })]));
    }

    private static double Total(SubsystemReport[] round) => round.Sum(report => report.Effort);

    // The least effort is the size, at a shape from 0.3 to 0.8.
    private static SubsystemReport Bowl(int i, Steering steering, double size = 1)
    {
        var offset = steering[1] - 0.3 - (0.5 * i / Many);
        return Report(i, size * (1 + (3 * offset * offset)), byLevel: 0, byShape: size * 6 * offset);
    }

    private static SubsystemReport Report(int i, double effort, double byLevel, double byShape) => new()
    {
        IsFeasible = true,
        IsDisturbed = true,
        Effort = effort,
        Freedoms = 2,
        Sensitivities = [new(i, [byLevel, byShape])],
    };

    private static List<SubsystemReport[]> Negotiate(int count, Func<int, Steering, SubsystemReport> report)
    {
        var negotiation = new GradientPolicy().Begin(MaxRounds);
        List<SubsystemReport[]> rounds = [];
        IReadOnlyList<Steering>? steering = [.. Enumerable.Repeat(Steering.None, count)];
        while (steering is not null && rounds.Count <= MaxRounds)
        {
            rounds.Add([.. steering.Select((each, i) => report(i, each))]);
            steering = negotiation.Next(rounds[^1]);
        }

        return rounds;
    }
}
