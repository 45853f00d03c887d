using static System.FormattableString;

namespace ActorControl.Cli.Tests;

/// <summary>A small random network that can be written in any units, and with weaker nonlinear terms.</summary>
internal sealed class RandomNetwork
{
    private readonly Random _random;
    private readonly List<(int Subsystem, string Rate, bool IsControlled, double Start)> _states = [];

    /// <summary>The rates are in the definitions v0, v1 and so on, and in the parameter weak.</summary>
    public RandomNetwork(Random random)
    {
        _random = random;
        int[] sizes = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(1, 3))];
        var hasSines = random.Next(4) == 0;
        foreach (var (index, size) in sizes.Index())
        {
            var (first, last) = (_states.Count, _states.Count + size - 1);
            var other = (last + 1) % sizes.Sum();
            var (isControlled, isAtRest) = (random.Next(4) > 0, index > 0 && random.Next(3) == 0);
            var damping = isControlled && random.Next(3) == 0 ? Between(-0.5, 0) : Between(0.5, 2);
            string[] bends = [$"v{first}^3", $"v{first}^2*v{last}", $"v{first}^2", $"v{last}*v{other}"];
            var bend = hasSines ? $"(sin(v{first}) - v{first})" : bends[random.Next(bends.Length)];
            var coupling = sizes.Length > 1 && random.Next(3) > 0 ? Between(-0.3, 0.3) : 0;
            var rate = Invariant($"-({damping})*v{last} + ({coupling})*v{other} + weak*({Between(-1, 1)})*{bend}");
            if (size == 2)
            {
                _states.Add((index, $"v{last}", false, isAtRest ? 0 : Between(-0.6, 0.6)));
                rate += Invariant($" - {Between(0.5, 2)}*v{first}");
            }

            _states.Add((index, rate, isControlled, isAtRest || random.Next(4) < size - 1 ? 0 : Between(0.1, 0.6)));
        }
    }

    public int States => _states.Count;

    /// <summary>The model's text, with each argument a power of ten.</summary>
    /// <param name="units">By state, how many of its new units make an old one.</param>
    /// <param name="speed">How many old units of time make a new one.</param>
    /// <param name="weakness">The factor on the nonlinear terms.</param>
    public string Write(int[] units, int speed, int weakness)
    {
        var lines = _states.Select((state, k) => Invariant($"""
            definitions.v{k} = "x{k}/1e{units[k]}"
            subsystems.s{state.Subsystem}.dynamics.x{k} = "1e{units[k] + speed}*({state.Rate})"
            {(state.IsControlled ? $"subsystems.s{state.Subsystem}.controlled = [x{k}]" : "")}
            initial.x{k} = {state.Start}e{units[k]}

            """));
        return string.Concat(lines) + Invariant($"""
            parameters.weak = 1e{weakness}
            design.min-decay-rate = 1e{speed - 3}
            simulation.duration = 2e{1 - speed}
            simulation.sample-period = 5e{-2 - speed}
            """);
    }

    private double Between(double low, double high) => Math.Round(low + ((high - low) * _random.NextDouble()), 2);
}
