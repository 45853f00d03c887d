using System.Globalization;
using ActorControl.Models.Generation;
using ActorControl.Models.Reading;
using ActorControl.Models.Text;
using static System.FormattableString;

namespace ActorControl.Models;

/// <summary>
/// Writes networks of Kundu and Anghel's oscillators as JSON: x' = y and y' = α·y·(1 − x²) − x + x·Σ β·y_k over the
/// neighbours, with α in [−2, −1] and each β in [−0.8, 0.8]. The same arguments give the same text on every machine.
/// </summary>
internal static class VanDerPolGenerator
{
    /// <summary>The largest network that every topology keeps within the reader's limits.</summary>
    public const int MaxSizeWithinLimits = 200_000;

    /// <summary>No more subsystems can each have a damping of their own, in millionths.</summary>
    public const int MaxSize = 1_000_000;

    public static string Generate(int size, Topology topology, long seed)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        Write(text, size, topology, seed);
        return text.ToString();
    }

    /// <exception cref="InputException">The size is out of range.</exception>
    public static void Write(TextWriter output, int size, Topology topology, long seed)
    {
        if (size is < 1 or > MaxSize)
        {
            throw new InputException(
                Invariant($"The size must be from 1 to {Printable.Count(MaxSize)}, but is {size}."));
        }

        var random = new SplitMix(seed);
        var neighbours = topology.Link(size, random);
        var dampings = new HashSet<int>();
        output.Write(Invariant($"{{\n  \"format\": {ModelAssembler.Format},\n"));
        var shape = topology.ToString().ToLowerInvariant();
        output.Write(Invariant($"  \"name\": \"Van der Pol network: size {size}, {shape}, seed {seed}\",\n"));
        var oscillators = Enumerable.Range(0, size)
            .Select(i => Oscillator(i + 1, NewDamping(dampings, random), neighbours[i], random));
        WriteSection(output, "subsystems", oscillators);
        output.Write(",\n");
        WriteSection(output, "initial", Enumerable.Range(1, size).Select(number => Start(number, random)));
        output.Write("\n}\n");
    }

    private static void WriteSection(TextWriter output, string key, IEnumerable<string> lines)
    {
        output.Write($"  \"{key}\": {{");
        foreach (var (index, line) in lines.Index())
        {
            output.Write($"{(index == 0 ? "" : ",")}\n    {line}");
        }

        output.Write("\n  }");
    }

    /// <summary>A damping that no earlier subsystem has, so that no two share a Lyapunov search.</summary>
    private static decimal NewDamping(HashSet<int> taken, SplitMix random)
    {
        int millionths;
        do
        {
            millionths = random.Next(1_000_000, 2_000_000);
        }
        while (!taken.Add(millionths));
        return millionths / 1e6m;
    }

    private static string Oscillator(int i, decimal damping, IEnumerable<int> neighbours, SplitMix random)
    {
        string Coupling(int k) => Invariant($" {"+-"[random.Next(0, 1)]} {random.Next(1, 800) / 1e3m}*x{i}*y{k + 1}");
        var couplings = string.Concat(neighbours.Select(Coupling));
        var rate = Invariant($"-{damping}*y{i}*(1 - x{i}^2) - x{i}{couplings}");
        return Invariant($$"""
            "s{{i}}": {"dynamics": {"x{{i}}": "y{{i}}", "y{{i}}": "{{rate}}"}, "controlled": ["y{{i}}"]}
            """);
    }

    /// <summary>
    /// A start like those of the paper's Table 1: most at a level from 0.05 to 0.5, and one in nine up to 0.9.
    /// </summary>
    private static string Start(int i, SplitMix random)
    {
        var (lowest, highest) = random.Next(1, 9) == 1 ? (0.5m, 0.9m) : (0.05m, 0.5m);
        while (true)
        {
            // This quadratic is close to the one with the largest region for every damping in the range.
            var (x, y) = (random.Next(-1400, 1400) / 1e3m, random.Next(-1800, 1800) / 1e3m);
            var level = (0.7m * x * x) + (0.5m * x * y) + (0.39m * y * y);
            if (level >= lowest && level <= highest)
            {
                return Invariant($"\"x{i}\": {x}, \"y{i}\": {y}");
            }
        }
    }
}
