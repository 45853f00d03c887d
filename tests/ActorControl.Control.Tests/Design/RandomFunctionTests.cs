using System.Text;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Tests;
using static ActorControl.Tests.RandomFormula;

namespace ActorControl.Control.Tests.Design;

/// <summary>
/// Tries to refute certified designs of random networks with functions, on equations that the reader never touched.
/// </summary>
public class RandomFunctionTests
{
    private const int Networks = 20;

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
            var (text, rates) = RandomModel(random);
            var network = TestNetwork.Text(text, $"design.policy={policy}", "design.max-rounds=10");
            var design = network.Design();
            if (design.Subsystems.All(entry => entry.Failure is null))
            {
                Assert.Empty(network.Check(design).Refutations);
                var loop = new ClosedLoop(network.Model, design, rates);
                Sample(loop, random);
                Simulate(loop);
                certified++;
            }
        }

        Assert.InRange(certified, Networks / 2, Networks);
    }

    private static (string Text, Dictionary<string, RandomFormula> Rates) RandomModel(Random random)
    {
        var parts = Enumerable.Range(0, random.Next(2, 4))
            .Select(i => random.Next(2) == 0 ? [$"x{i}"] : new[] { $"x{i}", $"y{i}" }).ToArray();
        var all = parts.SelectMany(states => states).ToArray();
        var (text, rates) = (new StringBuilder(), new Dictionary<string, RandomFormula>());
        foreach (var (i, states) in parts.Index())
        {
            var gain = Constant(30) + (Constant(2) * Of(random, all, 1));
            rates[states[0]] = State(states[^1]);
            rates[states[^1]] = states.Aggregate(
                gain * State($"u{i}"), (sum, state) => sum + (Constant(random.Next(-20, 3)) * State(state)))
                + Of(random, states, 2) + (Constant(2) * Of(random, all, 1));
            var rest = random.Next(-5, 6);
            text.AppendJoin('\n', states.Select(state => $"subsystems.s{i}.dynamics.{state} = \"{rates[state].Text}\""))
                .Append(FormattableString.Invariant(
                    $"\nsubsystems.s{i} {{ inputs = [u{i}], set-point.x{i} = {rest}e-1 }}\n"))
                .Append(FormattableString.Invariant($"initial.x{i} = {rest + random.Next(-3, 4)}e-1\n"));
        }

        return (text.ToString(), rates);
    }

    private static void Sample(ClosedLoop loop, Random random)
    {
        var (model, entries) = (loop.Model, loop.Design.Subsystems);
        var point = new double[model.StateNames.Length];
        double At(Polynomial<double> polynomial) => polynomial.Evaluate(state => point[state]);
        for (var sample = 0; sample < 500; sample++)
        {
            foreach (var (subsystem, entry) in model.Subsystems.Zip(entries))
            {
                // Half the points lie on the edge of the level set, where the claims are tightest.
                subsystem.States.ToList().ForEach(state => point[state] = random.NextDouble() - 0.5);
                var stretch = Math.Sqrt(entry.Level / At(entry.Lyapunov)) * Math.Min(1, 2 * random.NextDouble());
                subsystem.States.ToList().ForEach(state => point[state] *= stretch);
            }

            var rates = loop.Rates(point);
            foreach (var (subsystem, entry) in model.Subsystems.Zip(entries))
            {
                var change = subsystem.States.Sum(state => At(entry.Lyapunov.Derivative(state)) * rates[state]);
                Assert.True(change <= entry.Row.Sum(a => a.Value * At(entries[a.Subsystem].Lyapunov)));
                Assert.All(entry.Control, law => Assert.InRange(At(law.Law), -law.Bound, law.Bound));
                Assert.All(entry.Ranges, range =>
                    Assert.InRange(model.Equilibrium[range.State] + point[range.State], range.Low, range.High));
            }
        }
    }

    /// <summary>Heun's method, with steps that are short beside the highest gain.</summary>
    private static void Simulate(ClosedLoop loop)
    {
        var gains = loop.Design.Subsystems.SelectMany(entry => entry.Control, (_, law) => law.Law.LargestCoefficient());
        var step = 0.02 / gains.Append(10).Max();
        var point = loop.Model.InitialDeviations().ToArray();
        for (var taken = 0; taken < 2000; taken++)
        {
            var first = loop.Rates(point);
            var second = loop.Rates([.. point.Zip(first, (x, rate) => x + (step * rate))]);
            point = [.. point.Select((x, k) => x + (step * (first[k] + second[k]) / 2))];
            Assert.All(loop.Design.Subsystems, entry =>
                Assert.InRange(entry.Lyapunov.Evaluate(state => point[state]), 0, entry.Level));
        }
    }

    private sealed record ClosedLoop(
        NetworkModel Model, NetworkDesign Design, Dictionary<string, RandomFormula> Equations)
    {
        public double[] Rates(double[] deviations)
        {
            var values = Model.StateNames.Select((name, k) => (name, Model.Equilibrium[k] + deviations[k]))
                .Concat(Model.InputNames.Zip(Design.Offsets)).ToDictionary();
            foreach (var law in Design.Subsystems.SelectMany(entry => entry.Control))
            {
                values[Model.NameOf(law.State)] += law.Law.Evaluate(state => deviations[state]);
            }

            return [.. Model.StateNames.Select(state => Equations[state].Near(name => values[name]))];
        }
    }
}
