using ActorControl.Reporting;
using static System.Math;
using static ActorControl.Reporting.ControllerLanguage;

namespace ActorControl.Cli.Tests.Export;

[Collection(nameof(Examples))]
public sealed class ExportedSetTests(Examples examples)
{
    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task The_set_ends_where_the_first_V_reaches_its_level(ControllerLanguage language)
    {
        var example = await examples["format-1"];
        double Share(double[] state) =>
            example.Entries.Max(entry => example.Value(entry["lyapunov"], state) / (double)entry["level"]!);

        await AssertEdge(example, language, Share, margin: 1e-9);
    }

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task A_joint_set_ends_where_V_with_its_integrals_reaches_the_level(ControllerLanguage language)
    {
        const double Rest = 0.993954050898274;
        static double Integral(Func<double, double> antiderivative, double slope, double from, double to) =>
            antiderivative(to) - antiderivative(from) - (slope * (to - from));
        static double[] Integrals(double q, double h) =>
        [
            Integral(x => 2 * Pow(x, 1.5) / 3, Sqrt(Rest), Rest, h),
            Integral(x => -Cos(x), Sin(Rest - 0.8), Rest - 0.8, h - q),
            Integral(Sin, Cos(0.8), 0.8, q),
        ];

        var example = await examples["format-2-joint"];

        await AssertEdge(example, language, x => JointShare(example, x, Integrals(x[0], x[2])), margin: 1e-7);
    }

    [Theory, InLanguage(C)]
    public async Task An_integral_across_a_kink_is_accurate_too(ControllerLanguage language)
    {
        var example = await examples["no-input"];

        await AssertEdge(example, language, state => PendulumShare(example, state), margin: 1e-6);
    }

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task A_whole_turn_away_is_outside_although_V_is_low_there(ControllerLanguage language)
    {
        var example = await examples["no-input"];
        double[] turned = [-2 * PI, 0];
        Assert.InRange(PendulumShare(example, turned), 0, 1);

        var answers = await ExportedCode.Ask(example, language, [[1.2, 0], turned]);

        Assert.Equal([true, false], answers.Select(answer => answer.IsInside));
        Assert.Empty(answers[0].Inputs);
    }

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task No_state_that_is_huge_undefined_or_beyond_a_domain_is_inside(ControllerLanguage language)
    {
        double[] wild = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e200, -1e308, -50];
        foreach (var example in new[] { await examples["format-2"], await examples["format-2-joint"] })
        {
            var states =
                from value in wild
                from k in Enumerable.Range(0, example.Equilibrium.Length)
                select example.Equilibrium.Select((rest, state) => state == k ? value : rest).ToArray();

            var answers = await ExportedCode.Ask(example, language, [example.Equilibrium, .. states]);

            Assert.True(answers[0].IsInside);
            Assert.DoesNotContain(answers[1..], answer => answer.IsInside);
        }
    }

    [Theory, InLanguage(Python)]
    public async Task A_grid_is_inside_at_its_proved_clearing_and_outside_after_a_slipped_pole(
        ControllerLanguage language)
    {
        var example = await examples["clearing-1/bus-7"];
        double[] cleared = [.. example.Equilibrium.Zip(example.Model.InitialDeviations(), (rest, off) => rest + off)];
        double[] slipped = [example.Equilibrium[0] + (2 * PI), .. example.Equilibrium[1..]];

        var answers = await ExportedCode.Ask(example, language, [cleared, example.Towards(cleared, 1.2), slipped]);

        Assert.Equal([true, false, false], answers.Select(answer => answer.IsInside));
    }

    private static double JointShare(Example example, double[] state, double[] integrals)
    {
        var joint = example.Result["joint"]!;
        var weights = joint["integrals"]!.AsArray().Select(integral => (double)integral!["weight"]!).ToArray();
        Assert.Equal(integrals.Length, weights.Length);
        var sum = weights.Zip(integrals).Sum(term => term.First * term.Second);
        return (example.Value(joint["lyapunov"], state) + sum) / (double)joint["level"]!;
    }

    private static double PendulumShare(Example example, double[] state) =>
        JointShare(example, state, [1 - Cos(state[0]), Pow(Max(state[0] - 0.3, 0), 2) / 2]);

    /// <summary>Along seeded rays, the answer must change within the margin of where the share reaches 1.</summary>
    private static async Task AssertEdge(
        Example example, ControllerLanguage language, Func<double[], double> shareOfLevel, double margin)
    {
        double[] Edge(double[] direction)
        {
            var reached = 0.0;
            for (var step = 0.125; step > 1e-13; step /= 2)
            {
                while (shareOfLevel(example.Towards(direction, reached + step)) < 1)
                {
                    reached += step;
                }
            }

            return example.Towards(direction, reached);
        }

        var edges = example.StatesNearby(6).Select(Edge).ToArray();
        var within = edges.Select(edge => example.Towards(edge, 1 - margin));
        var beyond = edges.Select(edge => example.Towards(edge, 1 + margin));

        var answers = await ExportedCode.Ask(example, language, [.. within, .. beyond]);

        Assert.Equal(answers.Select((_, k) => k < edges.Length), answers.Select(answer => answer.IsInside));
    }
}
