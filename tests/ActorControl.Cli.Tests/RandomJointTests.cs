using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Models.Expressions;
using static System.FormattableString;

namespace ActorControl.Cli.Tests;

/// <summary>
/// Tries to refute joint designs of random networks with plain floating point and the model's own text.
/// </summary>
public sealed class RandomJointTests
{
    private const int Networks = 12, Samples = 2000;

    private static readonly ConcurrentDictionary<string, Expression> Integrands = [];

    private static readonly string[] Terms =
    [
        "sin(a - b)", "tanh(2*a)", "a*b", "a^3", "a*abs(a)", "(exp(a) - 1)", "a*cos(b)", "a/(2 + b)", "max(a, 0)", "b",
    ];

    [Theory]
    [InlineData("joint", 1)]
    [InlineData("auto", 2)]
    public async Task No_certified_claim_is_refuted_by_sampling_or_simulation(string policy, int seed)
    {
        var (random, joint) = (new Random(seed), 0);
        for (var n = 0; n < Networks; n++)
        {
            var model = ModelReader.Parse(RandomModel(random) + $"design {{ policy = {policy}, max-rounds = 5 }}");
            var result = await new Designer().SimulateAsync(model);
            if (result.Design is { IsCertified: true, Joint: not null } design)
            {
                var path = result.ClosedLoop!;
                var start = Value(design.Joint, [.. path.Deviations[0]]);
                Assert.All(path.Times.Zip(path.Deviations), sample => Assert.InRange(
                    Value(design.Joint, [.. sample.Second]), 0,
                    (start * Math.Exp(-design.DecayRate * sample.First)) + 1e-6));
                Sample(model, design, random);
                joint++;
            }
        }

        Assert.InRange(joint, Networks / 2, Networks);
    }

    private static string RandomModel(Random random)
    {
        var text = new StringBuilder("simulation { duration = 5, sample-period = 0.25 }\n");
        string[] states = [.. Enumerable.Range(0, random.Next(2, 5)).Select(k => $"x{k}")];
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
        string Term()
        {
            var (shape, pair) = (random.GetItems(Terms, 1)[0], random.GetItems(states, 2));
            var filled = Regex.Replace(shape, @"\b[ab]\b", m => pair[m.Value[0] - 'a']);
            return Invariant($" + ({Between(-1, 1)})*{filled}");
        }

        foreach (var state in states)
        {
            var rate = Invariant($"({Between(-2, 0.3)})*{state}") + Term() + Term();
            text.AppendLine(
                Invariant($"subsystems.s{state} {{ dynamics.{state} = \"{rate} + (1 + {state}/4)*u{state}\""))
                .AppendLine(Invariant($"inputs = [u{state}] }}, initial.{state} = {Between(-0.8, 0.8)}"));
        }

        return text.ToString();
    }

    /// <summary>Along rays from the equilibrium, as far as V stays below its level.</summary>
    private static void Sample(NetworkModel model, NetworkDesign design, Random random)
    {
        const double Step = 1e-6;
        var (joint, ranges) = (design.Joint!, design.Subsystems.SelectMany(entry => entry.Ranges).ToArray());
        var laws = design.Subsystems.SelectMany(entry => entry.Control).ToDictionary(law => law.State);
        double[] at = [];
        for (var sample = 0; sample < Samples; sample++)
        {
            at = at.Length > 0 && Value(joint, at) < joint.Level
                ? [.. at.Select(value => 1.1 * value)]
                : [.. ranges.Select(range => 0.2 * range.High * (random.NextDouble() - 0.5))];
            if (Value(joint, at) is var value && value < joint.Level)
            {
                double LawOf(int input) => laws.GetValueOrDefault(at.Length + input)?.Law.Evaluate(k => at[k]) ?? 0;
                double[] point = [.. at, .. model.InputNames.Select((_, input) => LawOf(input))];
                double[] Moved(double time) => [.. at.Select((x, k) => x + (time * model.Trees[k].ValueAt(point)))];

                var change = (Value(joint, Moved(Step)) - Value(joint, Moved(-Step))) / (2 * Step);
                Assert.True(change <= (1e-4 - design.DecayRate) * value);
                Assert.All(laws.Values, law => Assert.InRange(point[law.State], -law.Bound, law.Bound));
                Assert.All(ranges, range => Assert.InRange(at[range.State], range.Low, range.High));
            }
        }
    }

    /// <summary>V by Simpson's rule, from the term that each integral names.</summary>
    private static double Value(JointFunction joint, double[] at) =>
        joint.Lyapunov.Evaluate(k => at[k]) + joint.Integrals.Sum(integral =>
        {
            const int Intervals = 40;
            var integrand = Integrands.GetOrAdd(integral.Integrand, text =>
                ModelReader.Parse($"subsystems.s.dynamics {{ s = -s, t = \"{text} - t\" }}").Trees[1]);
            var step = integral.To.Evaluate(k => at[k]) / Intervals;
            double Weight(int k) => k is 0 or Intervals ? 1 : 2 + (2 * (k % 2));
            var sum = Enumerable.Range(0, Intervals + 1).Sum(k => Weight(k) * integrand.ValueAt([k * step, 0]));
            return integral.Weight * step / 3 * sum;
        });
}
