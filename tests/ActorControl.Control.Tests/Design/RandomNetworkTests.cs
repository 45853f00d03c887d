using System.Text;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;
using static System.FormattableString;

namespace ActorControl.Control.Tests.Design;

/// <summary>Tries to refute certified designs of random networks by means that share nothing with the proofs.</summary>
public class RandomNetworkTests
{
    private const int Networks = 30;

    [Theory]
    [InlineData("local", 1)]
    [InlineData("hurwitz", 2)]
    [InlineData("negotiated", 3)]
    public void No_certified_claim_is_refuted_by_sampling_or_simulation(string policy, int seed)
    {
        var random = new Random(seed);
        var certified = 0;
        for (var n = 0; n < Networks; n++)
        {
            var network = TestNetwork.Text(
                RandomModel(random), $"design.policy={policy}", "design.max-rounds=10", "simulation.duration=5");
            var design = network.Design();
            if (design.Subsystems.All(entry => entry.Failure is null))
            {
                Assert.Empty(network.Check(design).Refutations);
                Sample(network.Model, design, random);
                Simulate(network.Model, design);
                certified++;
            }
        }

        Assert.InRange(certified, Networks / 2, Networks);
    }

    private static string RandomModel(Random random)
    {
        var parts = Enumerable.Range(0, random.Next(2, 5))
            .Select(i => random.Next(2) == 0 ? [$"x{i}"] : new[] { $"x{i}", $"y{i}" }).ToArray();
        var all = parts.SelectMany(states => states).ToArray();
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
        string Product(string[] states, int least) => string.Join('*', random.GetItems(states, random.Next(least, 4)));
        string Terms(string[] states, int count, int minDegree, double size) => string.Concat(Enumerable.Range(0, count)
            .Select(_ => Invariant($" + ({Between(-size, size)})*{Product(states, minDegree)}")));

        var text = new StringBuilder();
        foreach (var (i, states) in parts.Index())
        {
            var linear = Invariant($"({Between(-2, 0.2)})*{states[^1]}")
                + (states.Length == 2 ? $" - {states[0]}" : "");
            var rate = linear + Terms(states, 2, 2, 1) + Terms(all, 2, 1, 0.4);
            text.AppendLine(states.Length == 2 ? $"subsystems.s{i}.dynamics.{states[0]} = \"{states[1]}\"" : "")
                .AppendLine(Invariant($"subsystems.s{i}.dynamics.{states[^1]} = \"{rate}\""))
                .AppendLine(random.Next(6) > 0 ? Invariant($"subsystems.s{i}.controlled = [{states[^1]}]") : "")
                .AppendLine(random.Next(4) > 0 ? Invariant($"initial.{states[0]} = {Between(-0.6, 0.6)}") : "");
        }

        return text.ToString();
    }

    private static void Sample(NetworkModel model, NetworkDesign design, Random random)
    {
        var laws = design.Subsystems.SelectMany(entry => entry.Control).ToDictionary(law => law.State, law => law.Law);
        var rates = model.Equations.Select((rate, state) => rate.ToDouble() + laws.GetValueOrDefault(state, 0.0))
            .ToArray();
        var falls = model.Subsystems.Zip(design.Subsystems, (s, entry) =>
            entry.Lyapunov.DerivativeAlong(s.States, [.. s.States.Select(k => rates[k])])).ToArray();
        var point = new double[rates.Length];
        double At(Polynomial<double> polynomial) => polynomial.Evaluate(state => point[state]);
        for (var sample = 0; sample < 1000; sample++)
        {
            foreach (var (subsystem, entry) in model.Subsystems.Zip(design.Subsystems))
            {
                // Half the points lie on the edge of the level set, where the claims are tightest.
                subsystem.States.ToList().ForEach(state => point[state] = random.NextDouble() - 0.5);
                var stretch = Math.Sqrt(entry.Level / At(entry.Lyapunov)) * Math.Min(1, 2 * random.NextDouble());
                subsystem.States.ToList().ForEach(state => point[state] *= stretch);
            }

            foreach (var (entry, fall) in design.Subsystems.Zip(falls))
            {
                Assert.True(At(fall) <= entry.Row.Sum(a => a.Value * At(design.Subsystems[a.Subsystem].Lyapunov)));
                Assert.True(entry.Control.All(law => Math.Abs(At(law.Law)) <= law.Bound));
            }
        }
    }

    private static void Simulate(NetworkModel model, NetworkDesign design)
    {
        var simulation = new NetworkSimulation(model);
        foreach (var (i, entry) in design.Subsystems.Index())
        {
            simulation.Apply(i, entry.Control);
        }

        while (!simulation.IsFinished)
        {
            simulation.Advance(default);
            Assert.All(design.Subsystems, entry =>
                Assert.InRange(entry.Lyapunov.Evaluate(state => simulation.Deviations[state]), 0, entry.Level));
        }

        Assert.Null(simulation.ToTrajectory().Escape);
    }
}
